#include "scheme/layer.h"

#include <stdlib.h>

#include "base/memory.h"

void layer_place(fmpq_t place, const layer_scheme *layer, slong point)
{
    if (layer->points == 1)
        fmpq_one(place);
    else
        fmpq_set_si(place, point, (ulong)layer->points - 1);
}

/* The polynomial in s that is 1 at this point and 0 at the others. */
static void cardinal(fmpq_poly_t poly, slong points, slong point)
{
    fmpq_poly_t factor;
    fmpq_poly_init(factor);
    fmpq_poly_one(poly);
    for (slong other = 0; other < points; other++) {
        if (other == point)
            continue;
        fmpq_poly_set_si(factor, other - (points - 1));
        fmpq_poly_set_coeff_si(factor, 1, points - 1);
        fmpq_poly_scalar_div_si(factor, factor, other - point);
        fmpq_poly_mul(poly, poly, factor);
    }
    fmpq_poly_clear(factor);
}

static void integrate(fmpq_t value, const fmpq_poly_t poly, layer_kind kind)
{
    fmpq_poly_t integral;
    fmpq_poly_init(integral);
    fmpq_poly_integral(integral, poly);
    if (kind == LAYER_MIDPOINT)
        fmpq_poly_evaluate_fmpq(value, poly, &(fmpq){1, 2});
    else
        fmpq_poly_evaluate_fmpq(value, integral, &(fmpq){1, 1});
    fmpq_poly_clear(integral);
}

void layer_init(layer_scheme *layer, layer_kind kind, slong terms, slong degree)
{
    *layer = (layer_scheme){.kind = kind, .terms = terms, .degree = degree};
    layer->points = kind == LAYER_EXPONENTIAL ? 2 : degree + 1;
    fmpq_mat_init(layer->coefficients, terms, layer->points);
    fmpq_mat_init(layer->moments, terms, layer->points);
    fmpq_poly_t poly;
    fmpq_poly_init(poly);
    for (slong i = 0; i < layer->points; i++) {
        cardinal(poly, layer->points, i);
        for (slong k = 0; k < terms; k++)
            fmpq_poly_get_coeff_fmpq(fmpq_mat_entry(layer->coefficients, k, i), poly, k);
        for (slong k = 0; k < terms; k++) {
            integrate(fmpq_mat_entry(layer->moments, k, i), poly, kind);
            fmpq_poly_shift_left(poly, poly, 1);
        }
    }
    fmpq_poly_clear(poly);
}

void layer_clear(layer_scheme *layer)
{
    fmpq_mat_clear(layer->coefficients);
    fmpq_mat_clear(layer->moments);
}

void layer_ring_init(layer_ring *ring, slong variables)
{
    fmpq_mpoly_ctx_init(ring->context, variables, ORD_DEGLEX);
    fmpq_mpoly_init(ring->modulus, ring->context);
}

void layer_ring_clear(layer_ring *ring)
{
    fmpq_mpoly_clear(ring->modulus, ring->context);
    fmpq_mpoly_ctx_clear(ring->context);
}

fmpq_mpoly_struct *layer_ring_vector(const layer_ring *ring, slong count)
{
    fmpq_mpoly_struct *items = memory_new((size_t)count, sizeof *items);
    for (slong i = 0; i < count; i++)
        fmpq_mpoly_init(items + i, ring->context);
    return items;
}

void layer_ring_vector_clear(fmpq_mpoly_struct *items, slong count, const layer_ring *ring)
{
    for (slong i = 0; i < count; i++)
        fmpq_mpoly_clear(items + i, ring->context);
    free(items);
}

void layer_ring_add_product(fmpq_mpoly_t sum, const fmpq_mpoly_t a, const fmpq_mpoly_t b,
                            const layer_ring *ring)
{
    fmpq_mpoly_struct *product = layer_ring_vector(ring, 3), *reduced = product;
    fmpq_mpoly_mul(product, a, b, ring->context);
    if (!fmpq_mpoly_is_zero(ring->modulus, ring->context)) {
        reduced = product + 2;
        fmpq_mpoly_divrem(product + 1, reduced, product, ring->modulus, ring->context);
    }
    fmpq_mpoly_add(sum, sum, reduced, ring->context);
    layer_ring_vector_clear(product, 3, ring);
}

void layer_ring_add_scaled(fmpq_mpoly_t sum, const fmpq_mpoly_t a, const fmpq_t factor,
                           const layer_ring *ring)
{
    fmpq_mpoly_t product;
    fmpq_mpoly_init(product, ring->context);
    fmpq_mpoly_scalar_mul_fmpq(product, a, factor, ring->context);
    fmpq_mpoly_add(sum, sum, product, ring->context);
    fmpq_mpoly_clear(product, ring->context);
}

/* One polynomial for each row of the weights. */
static fmpq_mpoly_struct *weigh(const fmpq_mat_t weights, const fmpq_mpoly_struct *values,
                                const layer_ring *ring)
{
    fmpq_mpoly_struct *sums = layer_ring_vector(ring, fmpq_mat_nrows(weights));
    for (slong k = 0; k < fmpq_mat_nrows(weights); k++)
        for (slong i = 0; i < fmpq_mat_ncols(weights); i++)
            layer_ring_add_scaled(sums + k, values + i, fmpq_mat_entry(weights, k, i), ring);
    return sums;
}

/* The equation gives u's coefficients: (k + 1) c[k + 1] = sum Z[j] c[k - j] - G[k]. The step is
 * c[0] + sum M[k] c[k] = u + the integral of g, with the moments M of z. Eliminating the c from
 * the last to the first leaves w[k], the weight of k c[k], and serves N and D at once. */
void layer_construct(fmpq_mpoly_t numerator, fmpq_mpoly_t denominator, const layer_scheme *layer,
                     const fmpq_mpoly_struct *z, const fmpq_mpoly_struct *g, const layer_ring *ring)
{
    const slong p = layer->terms;
    fmpq_mpoly_struct *z_series = weigh(layer->coefficients, z, ring),
                      *g_series = weigh(layer->coefficients, g, ring),
                      *w = weigh(layer->moments, z, ring),
                      *g_moments = weigh(layer->moments, g, ring);
    fmpq_mpoly_set(numerator, g_moments, ring->context);
    for (slong k = p - 1; k >= 0; k--) {
        for (slong j = 0; k + 1 + j < p; j++)
            layer_ring_add_product(w + k, z_series + j, w + k + 1 + j, ring);
        if (k > 0) {
            fmpq_mpoly_scalar_div_si(w + k, w + k, k, ring->context);
            layer_ring_add_product(numerator, g_series + k - 1, w + k, ring);
        }
    }
    fmpq_mpoly_add_si(denominator, w, 1, ring->context);
    layer_ring_vector_clear(z_series, p, ring);
    layer_ring_vector_clear(g_series, p, ring);
    layer_ring_vector_clear(w, p, ring);
    layer_ring_vector_clear(g_moments, p, ring);
}
