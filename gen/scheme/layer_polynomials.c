#include "scheme/layer_polynomials.h"

#include <stdlib.h>

#include "base/memory.h"

void layer_sum_clear(layer_sum *sum)
{
    for (slong i = 0; i < sum->count; i++)
        fmpq_clear(sum->terms[i].coefficient);
    free(sum->terms);
}

bool layer_sum_is_nonnegative(const layer_sum *sum)
{
    for (slong i = 0; i < sum->count; i++)
        if (fmpq_sgn(sum->terms[i].coefficient) < 0)
            return false;
    return true;
}

/* Variables are numbered from the ring's last, so that the first of them lead a sum. */
static slong ring_index(const layer_ring *ring, slong variable)
{
    return fmpq_mpoly_ctx_nvars(ring->context) - 1 - variable;
}

static fmpq_mpoly_struct *variables_new(const layer_ring *ring)
{
    const slong count = fmpq_mpoly_ctx_nvars(ring->context);
    fmpq_mpoly_struct *variables = layer_ring_vector(ring, count);
    for (slong i = 0; i < count; i++)
        fmpq_mpoly_gen(variables + i, ring_index(ring, i), ring->context);
    return variables;
}

/* The ring has `count` variables for the first factors, and then as many for the last. */
static void list_terms(layer_sum *sum, const fmpq_mpoly_t poly, slong count, const layer_ring *ring)
{
    const slong length = fmpq_mpoly_length(poly, ring->context);
    *sum = (layer_sum){memory_new((size_t)length, sizeof(layer_term)), length, count};
    for (slong i = 0; i < length; i++) {
        layer_term *own = &sum->terms[length - 1 - i];
        ulong powers[LAYER_MAX_VARIABLES];
        fmpq_init(own->coefficient);
        fmpq_mpoly_get_term_coeff_fmpq(own->coefficient, poly, i, ring->context);
        fmpq_mpoly_get_term_exp_ui(powers, poly, i, ring->context);
        own->last = -1;
        for (slong v = 0; v < count; v++) {
            own->powers[v] = (slong)powers[ring_index(ring, v)];
            own->last = powers[ring_index(ring, count + v)] > 0 ? v : own->last;
        }
    }
}

void layer_expand(layer_sum *numerator, layer_sum *denominator, const layer_scheme *layer)
{
    layer_ring ring;
    layer_ring_init(&ring, 2 * layer->points);
    fmpq_mpoly_struct *z = variables_new(&ring), *ratio = layer_ring_vector(&ring, 2);
    layer_construct(ratio, ratio + 1, layer, z, z + layer->points, &ring);
    list_terms(numerator, ratio, layer->points, &ring);
    list_terms(denominator, ratio + 1, layer->points, &ring);
    layer_ring_vector_clear(ratio, 2, &ring);
    layer_ring_vector_clear(z, 2 * layer->points, &ring);
    layer_ring_clear(&ring);
}

/* Series in h, from `count` derivatives each of a/eps and u at the step's right end. */
typedef struct {
    layer_ring ring;
    slong count;
    fmpq_mpoly_struct *a, *u, *h;
} expansion;

static void series_at(fmpq_mpoly_t value, const fmpq_mpoly_struct *derivatives, slong count,
                      const fmpq_t place, const expansion *x)
{
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_mpoly_zero(value, x->ring.context);
    for (slong k = count - 1; k >= 0; k--) {
        fmpq_set_si(factor, 1, (ulong)k + 1);
        fmpq_mpoly_scalar_mul_fmpq(value, value, factor, x->ring.context);
        fmpq_sub_si(factor, place, 1);
        fmpq_mpoly_scalar_mul_fmpq(value, value, factor, x->ring.context);
        fmpq_mpoly_mul(value, value, x->h, x->ring.context);
        fmpq_mpoly_add(value, value, derivatives + k, x->ring.context);
    }
    fmpq_clear(factor);
}

/* f is eliminated by the equation: g = h u' + z u. */
static void sample(fmpq_mpoly_t z, fmpq_mpoly_t g, const fmpq_t place, const expansion *x)
{
    fmpq_mpoly_struct *value = layer_ring_vector(&x->ring, 1);
    series_at(value, x->a, x->count, place, x);
    layer_ring_add_product(z, x->h, value, &x->ring);
    series_at(value, x->u + 1, x->count - 1, place, x);
    layer_ring_add_product(g, x->h, value, &x->ring);
    series_at(value, x->u, x->count, place, x);
    layer_ring_add_product(g, z, value, &x->ring);
    layer_ring_vector_clear(value, 1, &x->ring);
}

static void average(fmpq_mpoly_struct *pair, const layer_ring *ring)
{
    fmpq_mpoly_add(pair, pair, pair + 1, ring->context);
    fmpq_mpoly_scalar_div_si(pair, pair, 2, ring->context);
    fmpq_mpoly_set(pair + 1, pair, ring->context);
}

/* An exponential scheme is the limit of the Taylor schemes, on averaged data. */
static void series_ratio(fmpq_mpoly_struct *ratio, const layer_scheme *layer, const expansion *x)
{
    fmpq_mpoly_struct *z = layer_ring_vector(&x->ring, 2 * layer->points), *g = z + layer->points;
    fmpq_t place;
    fmpq_init(place);
    for (slong i = 0; i < layer->points; i++) {
        layer_place(place, layer, i);
        sample(z + i, g + i, place, x);
    }
    if (layer->kind == LAYER_EXPONENTIAL) {
        layer_scheme near;
        layer_init(&near, LAYER_TAYLOR, x->count, 1);
        average(z, &x->ring);
        if (layer->degree == 0)
            average(g, &x->ring);
        layer_construct(ratio, ratio + 1, &near, z, g, &x->ring);
        layer_clear(&near);
    } else {
        layer_construct(ratio, ratio + 1, layer, z, g, &x->ring);
    }
    fmpq_clear(place);
    layer_ring_vector_clear(z, 2 * layer->points, &x->ring);
}

/* D u(right) - u(left) - N, up to this power of h. */
static void residual_up_to(layer_sum *residual, const layer_scheme *layer, slong power)
{
    expansion x = {.count = power + 1};
    layer_ring_init(&x.ring, 2 * x.count + 1);
    x.a = variables_new(&x.ring);
    x.u = x.a + x.count;
    x.h = x.u + x.count;
    fmpq_mpoly_pow_ui(x.ring.modulus, x.h, (ulong)x.count, x.ring.context);
    fmpq_mpoly_struct *ratio = layer_ring_vector(&x.ring, 3), *sum = ratio + 2;
    series_ratio(ratio, layer, &x);
    series_at(sum, x.u, x.count, &(fmpq){0, 1}, &x);
    fmpq_mpoly_add(sum, sum, ratio, x.ring.context);
    fmpq_mpoly_neg(sum, sum, x.ring.context);
    layer_ring_add_product(sum, ratio + 1, x.u, &x.ring);
    list_terms(residual, sum, x.count, &x.ring);
    layer_ring_vector_clear(ratio, 3, &x.ring);
    layer_ring_vector_clear(x.a, 2 * x.count + 1, &x.ring);
    layer_ring_clear(&x.ring);
}

slong layer_residual(layer_sum *residual, const layer_scheme *layer)
{
    for (slong power = 1;; power++) {
        residual_up_to(residual, layer, power);
        if (residual->count > 0)
            return power;
        layer_sum_clear(residual);
    }
}

static void collect(fmpq_poly_t poly, const fmpq_mpoly_t terms, slong last, const layer_ring *ring)
{
    layer_sum sum;
    list_terms(&sum, terms, 2, ring);
    for (slong i = 0; i < sum.count; i++)
        if (sum.terms[i].last == last)
            fmpq_poly_set_coeff_fmpq(poly, sum.terms[i].powers[0], sum.terms[i].coefficient);
    layer_sum_clear(&sum);
}

void layer_grid_init(layer_grid *grid, const layer_scheme *layer)
{
    layer_ring ring;
    layer_ring_init(&ring, 4);
    const slong count = 2 * layer->points + 2;
    fmpq_mpoly_struct *ends = variables_new(&ring), *z = layer_ring_vector(&ring, count),
                      *g = z + layer->points, *ratio = g + layer->points;
    fmpq_t place;
    fmpq_init(place);
    for (slong i = 0; i < layer->points; i++) {
        fmpq_mpoly_set(z + i, ends, ring.context);
        layer_place(place, layer, i);
        layer_ring_add_scaled(g + i, ends + 3, place, &ring);
        fmpq_sub(place, &(fmpq){1, 1}, place);
        layer_ring_add_scaled(g + i, ends + 2, place, &ring);
    }
    layer_construct(ratio, ratio + 1, layer, z, g, &ring);
    for (int i = 0; i < GRID_POLYNOMIALS; i++)
        fmpq_poly_init(grid->of[i]);
    fmpq_poly_one(grid->of[GRID_E]);
    collect(grid->of[GRID_XI], ratio, 1, &ring);
    collect(grid->of[GRID_ETA], ratio, 0, &ring);
    fmpq_poly_add(grid->of[GRID_BETA], grid->of[GRID_XI], grid->of[GRID_ETA]);
    collect(grid->of[GRID_DENOMINATOR], ratio + 1, -1, &ring);
    fmpq_clear(place);
    layer_ring_vector_clear(z, count, &ring);
    layer_ring_vector_clear(ends, 4, &ring);
    layer_ring_clear(&ring);
}

void layer_grid_clear(layer_grid *grid)
{
    for (int i = 0; i < GRID_POLYNOMIALS; i++)
        fmpq_poly_clear(grid->of[i]);
}

/* xi(-z) = (exp(z) - 1 - z) / z^2. It stops at a term below 2^-bits of a sum that exceeds 1/4. */
void layer_exponential_series(fmpq_poly_t series, const fmpq_t reach, slong bits)
{
    fmpq_t size;
    fmpq_init(size);
    fmpq_mul_2exp(size, &(fmpq){1, 2}, (ulong)bits + 2);
    slong length = 0;
    for (; fmpq_cmp_si(size, 1) > 0; length++) {
        fmpq_mul(size, size, reach);
        fmpq_mul(size, size, &(fmpq){1, length + 3});
    }
    fmpq_poly_zero(series);
    fmpq_poly_set_coeff_si(series, 1, 1);
    fmpq_poly_exp_series(series, series, length + 2);
    fmpq_poly_shift_right(series, series, 2);
    fmpq_clear(size);
}
