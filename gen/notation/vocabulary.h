/* The names that mean something without a definition. */
#ifndef NOTATION_VOCABULARY_H
#define NOTATION_VOCABULARY_H

#include <stdbool.h>

#define VOCABULARY_STEPS "h tau dt"

/* What programs call the right-hand side. */
#define VOCABULARY_SLOPES "f F fun func fcn rhs odefun deriv derivs"

typedef enum {
    FUNCTION_NONE,
    FUNCTION_SQRT,
    FUNCTION_CBRT,
    FUNCTION_COS,
    FUNCTION_SIN,
    FUNCTION_FIRST,    /* as np.array(x, dtype) or big(x): the first argument */
    FUNCTION_LAST,     /* as convert(T, x) */
    FUNCTION_QUOTIENT, /* as Fraction(1, 2) */
    FUNCTION_POWER,
    FUNCTION_ZERO,
    FUNCTION_ONE
} known_function;

known_function vocabulary_function(const char *name);

/* A function, or pi, z or w. */
bool vocabulary_has(const char *name);

/* Whether a row of weights may open with this word. */
bool vocabulary_is_label(const char *name);

/* Whether it names a row of differences of weights. */
bool vocabulary_is_difference(const char *name);

#endif
