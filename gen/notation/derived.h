/* A derived scheme, as the method that a paper would print for it. */
#ifndef NOTATION_DERIVED_H
#define NOTATION_DERIVED_H

#include "method/method.h"
#include "scheme/scheme.h"

/* A collocation scheme becomes a tableau if it has few enough derivatives, and any other its
 * characteristic polynomial. NULL on a fault. */
method *method_of_scheme(const scheme *s, fault *why);

#endif
