/* Where an integer polynomial is negative on r > 0, decided exactly. */
#ifndef ANALYSIS_SIGN_H
#define ANALYSIS_SIGN_H

#include "base/exact.h"

/* False if poly(r) >= 0 for every r > 0. Otherwise poly(where) < 0, in the first stretch on which
 * it is negative. That stretch starts at the only root in [before, where], or at 0 if before = 0.
 */
bool polynomial_turns_negative(fmpq_t before, fmpq_t where, const fmpz_poly_t poly);

/* The sign of poly(r). */
int polynomial_sign(const fmpz_poly_t poly, const fmpq_t r);

#endif
