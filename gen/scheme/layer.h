/* Schemes for eps u' + a u = f, after Zverev (2006). With z = a h/eps and g = f h/eps at the
 * step's points, a Taylor scheme is u_next = (u + N(z, g)) / D(z). */
#ifndef SCHEME_LAYER_H
#define SCHEME_LAYER_H

#include "base/exact.h"

/* Not in base/exact.h, since FLINT 2 cannot have it after <complex.h>. */
#include <flint/fmpq_mpoly.h>

enum { LAYER_MAX_TERMS = 10, LAYER_MAX_POINTS = 10 };

typedef enum { LAYER_TAYLOR, LAYER_MIDPOINT, LAYER_EXPONENTIAL } layer_kind;

/* Within a step, s runs back from 0 at the right end to 1 at the left. */
typedef struct layer_scheme {
    layer_kind kind;
    slong terms;  /* p, of u's Taylor polynomial; 0 for an exponential scheme */
    slong degree; /* of the interpolant of f, and in a Taylor scheme of a */
    slong points; /* equally spaced from left to right; a single one is the right end */
    /* Weights on the values at the points, for their interpolant. Row k gives its coefficient of
     * s^k, or the integral of its product with s^k. */
    fmpq_mat_t coefficients, moments;
} layer_scheme;

void layer_init(layer_scheme *layer, layer_kind kind, slong terms, slong degree);
void layer_clear(layer_scheme *layer);

/* Where a point lies, as a part of the step from its left end. */
void layer_place(fmpq_t place, const layer_scheme *layer, slong point);

/* Polynomials in any variables, perhaps reduced by a monomial so that they stand for series. */
typedef struct {
    fmpq_mpoly_ctx_t context;
    fmpq_mpoly_t modulus; /* zero for none */
} layer_ring;

void layer_ring_init(layer_ring *ring, slong variables);
void layer_ring_clear(layer_ring *ring);
fmpq_mpoly_struct *layer_ring_vector(const layer_ring *ring, slong count);
void layer_ring_vector_clear(fmpq_mpoly_struct *items, slong count, const layer_ring *ring);

/* Each adds a product to the sum. */
void layer_ring_add_product(fmpq_mpoly_t sum, const fmpq_mpoly_t a, const fmpq_mpoly_t b,
                            const layer_ring *ring);
void layer_ring_add_scaled(fmpq_mpoly_t sum, const fmpq_mpoly_t a, const fmpq_t factor,
                           const layer_ring *ring);

/* N and D of a Taylor scheme, from z and g at its points. */
void layer_construct(fmpq_mpoly_t numerator, fmpq_mpoly_t denominator, const layer_scheme *layer,
                     const fmpq_mpoly_struct *z, const fmpq_mpoly_struct *g,
                     const layer_ring *ring);

#endif
