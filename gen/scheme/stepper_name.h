/* The name that a stepper's files and symbols bear. Returned strings are the caller's to free. */
#ifndef SCHEME_STEPPER_NAME_H
#define SCHEME_STEPPER_NAME_H

#include "base/fault.h"
#include "scheme/scheme.h"

/* The name that a scheme, or a model file's path, gives by default. */
char *stepper_name_of_scheme(const scheme *s);
char *stepper_name_of_model(const char *path);

bool stepper_name_check(const char *name, fault *why);

#endif
