#ifndef SCHEME_LAYER_FAMILIES_H
#define SCHEME_LAYER_FAMILIES_H

#include "base/fault.h"
#include "scheme/scheme.h"

bool taylor_derive(scheme *s, const string_list *arguments, fault *why);
bool exponential_derive(scheme *s, const string_list *arguments, fault *why);

#endif
