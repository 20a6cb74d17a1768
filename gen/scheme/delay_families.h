#ifndef SCHEME_DELAY_FAMILIES_H
#define SCHEME_DELAY_FAMILIES_H

#include "base/fault.h"
#include "scheme/scheme.h"

bool delay_derive(scheme *s, const string_list *arguments, fault *why);

/* What `solve` takes for a model with delays or memory. Higher orders magnify rounding more. */
#define DELAY_DEFAULT_SCHEME "delay:6"
#define DELAY_DEFAULT_FLOAT_SCHEME "delay:3"

#endif
