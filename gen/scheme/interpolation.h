/* Every table of a collocation scheme answers one question: given some Taylor coefficients of a
 * polynomial at some points, what are others at other points? */
#ifndef SCHEME_INTERPOLATION_H
#define SCHEME_INTERPOLATION_H

#include "base/number.h"

/* The coefficient u^(level)(place) / level!. */
typedef struct {
    const number *place;
    slong level;
} functional;

/* The functional's value for u = x^power. */
void functional_monomial(number *value, functional at, slong power);

/* Sets weights[i * given_count + j] so that wanted[i] = sum_j weights[i][j] given[j] for every
 * polynomial of degree below given_count. The given functionals must determine such a polynomial.
 * The weights are rational if all places are. */
void interpolation_weights(number *weights, const functional *wanted, slong wanted_count,
                           const functional *given, slong given_count);

#endif
