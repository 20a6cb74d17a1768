#ifndef SCHEME_LAYER_FAMILIES_H
#define SCHEME_LAYER_FAMILIES_H

#include "base/fault.h"
#include "scheme/scheme.h"

/* For a table of a and f, when no scheme is named. */
#define LAYER_DEFAULT_SCHEME "taylor:3,degree=1"

bool taylor_derive(scheme *s, const string_list *arguments, fault *why);
bool exponential_derive(scheme *s, const string_list *arguments, fault *why);

#endif
