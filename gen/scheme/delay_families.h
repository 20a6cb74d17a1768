#ifndef SCHEME_DELAY_FAMILIES_H
#define SCHEME_DELAY_FAMILIES_H

#include "base/fault.h"
#include "scheme/scheme.h"

bool delay_derive(scheme *s, const string_list *arguments, fault *why);

/* What `solve` takes for a model with delays or memory. */
#define DELAY_DEFAULT_SCHEME "delay:6"

#endif
