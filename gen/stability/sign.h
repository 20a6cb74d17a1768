/* Where a real polynomial is negative on r > 0, decided exactly. */
#ifndef STABILITY_SIGN_H
#define STABILITY_SIGN_H

#include "base/surd.h"

/* False if poly(r) >= 0 for every r > 0. Otherwise poly(where) < 0, in the first stretch on which
 * it is negative. That stretch starts at 0 if before = 0, and otherwise at the only root that
 * polynomial_simple_roots has in [before, where]. */
bool polynomial_turns_negative(fmpq_t before, fmpq_t where, const surd *poly);

/* The same question, often faster, with `where` in any such stretch. */
bool polynomial_is_ever_negative(fmpq_t where, const surd *poly);

/* A whole polynomial with no repeated root, which has every root of `poly` but 0. */
void polynomial_simple_roots(fmpz_poly_t simple, const surd *poly);

typedef struct {
    fmpq *ends; /* a low and a high one for each root, ascending */
    slong count;
} root_intervals;

/* Encloses each root between `from` and `to`, to 2^-bits, of a polynomial with no rational or
 * repeated root. */
void root_intervals_init(root_intervals *roots, const fmpz_poly_t poly, const fmpq_t from,
                         const fmpq_t to, slong bits);
void root_intervals_clear(root_intervals *roots);

/* If `poly` has long coefficients: a whole polynomial with shorter ones, of which a positive
 * multiple lies just below `poly` on r > 0. */
bool polynomial_shorten(surd *below, const surd *poly);

#endif
