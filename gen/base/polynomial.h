/* What the later stages need of exact polynomials beyond FLINT's own functions. */
#ifndef BASE_POLYNOMIAL_H
#define BASE_POLYNOMIAL_H

#include "base/exact.h"

/* Every complex root, repeated by its multiplicity, as certified balls: `roots` holds one for
 * each degree. A real root has an imaginary part of exactly zero. */
void polynomial_roots(acb_ptr roots, const fmpz_poly_t poly, slong bits);

/* The same roots, each once. */
void polynomial_squarefree(fmpz_poly_t result, const fmpz_poly_t poly);

/* Such as "1 - z + 1/2 z^2". Caller frees. */
char *polynomial_string(const fmpq_poly_t poly, const char *variable);

#endif
