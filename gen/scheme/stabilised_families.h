#ifndef SCHEME_STABILISED_FAMILIES_H
#define SCHEME_STABILISED_FAMILIES_H

#include "base/fault.h"
#include "scheme/scheme.h"

bool chebyshev_derive(scheme *s, const string_list *arguments, fault *why);
bool rkc_derive(scheme *s, const string_list *arguments, fault *why);

#endif
