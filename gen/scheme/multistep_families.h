/* Multistep families, each of the highest order that its form allows. */
#ifndef SCHEME_MULTISTEP_FAMILIES_H
#define SCHEME_MULTISTEP_FAMILIES_H

#include "base/fault.h"
#include "scheme/scheme.h"

enum { MULTISTEP_MAX_STEPS = 20 };

bool bdf_derive(scheme *s, const string_list *arguments, fault *why);
bool enright_derive(scheme *s, const string_list *arguments, fault *why);
bool sdbdf_derive(scheme *s, const string_list *arguments, fault *why);

#endif
