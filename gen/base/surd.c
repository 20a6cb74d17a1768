/* Storage, and the operations that act on each part alone. field.c has the rest. */
#include "base/surd.h"

#include <stdlib.h>

#include "base/memory.h"

void surd_resize(surd *x, slong size, const number_field *in)
{
    for (slong i = size; i < x->size; i++)
        fmpq_poly_clear(x->part + i);
    if (size > x->size)
        x->part = memory_resize(x->part, (size_t)size, sizeof *x->part);
    for (slong i = x->size; i < size; i++)
        fmpq_poly_init(x->part + i);
    x->size = size;
    x->in = in;
}

void surd_trim(surd *x)
{
    while (x->size > 0 && fmpq_poly_is_zero(x->part + x->size - 1))
        fmpq_poly_clear(x->part + --x->size);
}

void surd_clear(surd *x)
{
    surd_resize(x, 0, NULL);
    free(x->part);
    *x = (surd){0};
}

surd *surd_vec_new(slong count)
{
    return memory_new((size_t)count, sizeof(surd));
}

void surd_vec_free(surd *items, slong count)
{
    for (slong i = 0; items != NULL && i < count; i++)
        surd_clear(items + i);
    free(items);
}

void surd_set(surd *x, const surd *value)
{
    surd_resize(x, value->size, value->in);
    for (slong i = 0; i < x->size; i++)
        fmpq_poly_set(x->part + i, value->part + i);
}

void surd_set_poly(surd *x, const fmpq_poly_t value)
{
    surd_resize(x, 1, NULL);
    fmpq_poly_set(x->part, value);
    surd_trim(x);
}

void surd_set_fmpq(surd *x, const fmpq_t value)
{
    surd_resize(x, 1, NULL);
    fmpq_poly_set_fmpq(x->part, value);
    surd_trim(x);
}

void surd_set_si(surd *x, slong value)
{
    surd_set_fmpq(x, &(fmpq){value, 1});
}

slong surd_degree(const surd *x)
{
    slong degree = -1;
    for (slong i = 0; i < x->size; i++)
        degree = FLINT_MAX(degree, fmpq_poly_degree(x->part + i));
    return degree;
}

bool surd_equal(const surd *a, const surd *b)
{
    bool equal = a->size == b->size;
    for (slong i = 0; equal && i < a->size; i++)
        equal = fmpq_poly_equal(a->part + i, b->part + i);
    return equal;
}

bool surd_get_fmpq(fmpq_t value, const surd *x)
{
    fmpq_zero(value);
    if (x->size == 1)
        fmpq_poly_get_coeff_fmpq(value, x->part, 0);
    return x->size <= 1;
}

slong surd_bits(const surd *x)
{
    slong bits = 0;
    for (slong i = 0; i < x->size; i++) {
        const slong top = _fmpz_vec_max_bits(x->part[i].coeffs, x->part[i].length);
        bits = FLINT_MAX(bits, FLINT_MAX(FLINT_ABS(top), (slong)fmpz_bits(x->part[i].den)));
    }
    return bits;
}

static void combine(surd *result, const surd *a, const surd *b,
                    void (*operation)(fmpq_poly_t, const fmpq_poly_t, const fmpq_poly_t))
{
    const slong a_size = a->size, b_size = b->size;
    fmpq_poly_t zero;
    fmpq_poly_init(zero);
    surd_resize(result, FLINT_MAX(a_size, b_size), a_size > b_size ? a->in : b->in);
    for (slong i = 0; i < result->size; i++)
        operation(result->part + i, i < a_size ? a->part + i : zero,
                  i < b_size ? b->part + i : zero);
    surd_trim(result);
    fmpq_poly_clear(zero);
}

void surd_add(surd *sum, const surd *a, const surd *b)
{
    combine(sum, a, b, fmpq_poly_add);
}

void surd_sub(surd *difference, const surd *a, const surd *b)
{
    combine(difference, a, b, fmpq_poly_sub);
}

void surd_scale(surd *product, const surd *a, const fmpq_t factor)
{
    surd_resize(product, a->size, a->in);
    for (slong i = 0; i < a->size; i++)
        fmpq_poly_scalar_mul_fmpq(product->part + i, a->part + i, factor);
    surd_trim(product);
}

void surd_scale_si(surd *product, const surd *a, slong numerator, ulong denominator)
{
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_set_si(factor, numerator, denominator);
    surd_scale(product, a, factor);
    fmpq_clear(factor);
}

void surd_slice(surd *slice, const surd *x, slong first, slong length)
{
    surd_resize(slice, x->size, x->in);
    for (slong i = 0; i < x->size; i++) {
        fmpq_poly_get_slice(slice->part + i, x->part + i, first, first + length);
        fmpq_poly_shift_right(slice->part + i, slice->part + i, first);
    }
    surd_trim(slice);
}

void surd_shift(surd *shifted, const surd *x, slong power)
{
    surd_resize(shifted, x->size, x->in);
    for (slong i = 0; i < x->size; i++)
        fmpq_poly_shift_left(shifted->part + i, x->part + i, power);
}

void surd_derivative(surd *derivative, const surd *x)
{
    surd_resize(derivative, x->size, x->in);
    for (slong i = 0; i < x->size; i++)
        fmpq_poly_derivative(derivative->part + i, x->part + i);
    surd_trim(derivative);
}

void surd_evaluate(surd *value, const surd *x, const fmpq_t at)
{
    fmpq_t part;
    fmpq_init(part);
    surd_resize(value, x->size, x->in);
    for (slong i = 0; i < x->size; i++) {
        fmpq_poly_evaluate_fmpq(part, x->part + i, at);
        fmpq_poly_set_fmpq(value->part + i, part);
    }
    surd_trim(value);
    fmpq_clear(part);
}
