#include "base/number.h"

#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"

void number_init(number *x)
{
    x->is_rational = true;
    fmpq_init(x->rational);
    arb_init(x->ball);
}

void number_clear(number *x)
{
    fmpq_clear(x->rational);
    arb_clear(x->ball);
}

number *number_vec_init(slong count)
{
    number *items = memory_new((size_t)count, sizeof *items);
    for (slong i = 0; i < count; i++)
        number_init(&items[i]);
    return items;
}

void number_vec_clear(number *items, slong count)
{
    for (slong i = 0; i < count; i++)
        number_clear(&items[i]);
    free(items);
}

void number_set(number *x, const number *value)
{
    x->is_rational = value->is_rational;
    fmpq_set(x->rational, value->rational);
    arb_set(x->ball, value->ball);
}

void number_set_rational(number *x, const fmpq_t value)
{
    x->is_rational = true;
    fmpq_set(x->rational, value);
    arb_set_fmpq(x->ball, value, NUMBER_BITS);
}

void number_set_fraction(number *x, slong numerator, ulong denominator)
{
    fmpq_set_si(x->rational, numerator, denominator);
    number_set_rational(x, x->rational);
}

void number_set_ball(number *x, const arb_t value)
{
    x->is_rational = false;
    arb_set(x->ball, value);
}

static void combine(number *result, const number *a, const number *b,
                    void (*exactly)(fmpq *, const fmpq *, const fmpq *),
                    void (*in_balls)(arb_ptr, arb_srcptr, arb_srcptr, slong))
{
    if (a->is_rational && b->is_rational) {
        exactly(result->rational, a->rational, b->rational);
        number_set_rational(result, result->rational);
    } else {
        in_balls(result->ball, a->ball, b->ball, NUMBER_BITS);
        result->is_rational = false;
    }
}

void number_add(number *sum, const number *a, const number *b)
{
    combine(sum, a, b, fmpq_add, arb_add);
}

void number_sub(number *difference, const number *a, const number *b)
{
    combine(difference, a, b, fmpq_sub, arb_sub);
}

void number_mul(number *product, const number *a, const number *b)
{
    if (number_is_zero(a) || number_is_zero(b))
        number_set_fraction(product, 0, 1);
    else
        combine(product, a, b, fmpq_mul, arb_mul);
}

void number_scale(number *product, const number *a, const fmpq_t factor)
{
    number b;
    number_init(&b);
    number_set_rational(&b, factor);
    number_mul(product, a, &b);
    number_clear(&b);
}

bool number_is_zero(const number *x)
{
    return x->is_rational && fmpq_is_zero(x->rational);
}

void ball_ends(fmpq_t lower, fmpq_t upper, const arb_t ball)
{
    fmpq_t radius;
    fmpq_init(radius);
    mag_get_fmpq(radius, arb_radref(ball));
    arf_get_fmpq(lower, arb_midref(ball));
    fmpq_add(upper, lower, radius);
    fmpq_sub(lower, lower, radius);
    fmpq_clear(radius);
}

double ball_estimate(const arb_t ball)
{
    return arf_get_d(arb_midref(ball), ARF_RND_NEAR);
}

void number_require_certain(bool certain)
{
    if (!certain) {
        fprintf(stderr, "stepsmith: %d bits are too few to round a constant with certainty\n",
                NUMBER_BITS);
        exit(2);
    }
}

char *number_rounded(const number *x, slong digits)
{
    if (x->is_rational)
        return decimal_significant(x->rational, digits);
    if (!arb_is_finite(x->ball))
        return NULL;
    fmpq *ends = _fmpq_vec_init(2);
    ball_ends(ends, ends + 1, x->ball);
    char *lower = decimal_significant(ends, digits), *upper = decimal_significant(ends + 1, digits);
    if (strcmp(lower, upper) != 0) {
        free(lower);
        lower = NULL;
    }
    free(upper);
    _fmpq_vec_clear(ends, 2);
    return lower;
}

char *number_string(const number *x, slong digits)
{
    char *string = x->is_rational ? rational_string(x->rational) : number_rounded(x, digits);
    number_require_certain(string != NULL);
    return string;
}
