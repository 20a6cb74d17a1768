/* All the roots of a real polynomial as certified balls, however far apart their sizes are. */
#ifndef BASE_ROOT_FINDER_H
#define BASE_ROOT_FINDER_H

#include "base/exact.h"

/* Gives the coefficients of `source`, each to that relative accuracy. */
typedef void coefficient_source(arb_poly_t balls, const void *source, slong bits);

/* For a polynomial with no repeated root, and none at 0. The real roots come first, ascending and
 * with imaginary parts of exactly 0, and then each root above the axis with its conjugate. */
void find_simple_roots(acb_ptr roots, coefficient_source *coefficients, const void *source,
                       slong bits);

#endif
