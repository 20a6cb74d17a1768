#include "notation/quantity.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/surd_ball.h"

enum { MAX_DIGITS = 6000 };

/* In bits of operands; about a second. */
static const double MAX_WORK = 2e9;

void quantity_init(quantity *x)
{
    *x = (quantity){0};
    arb_poly_init(&x->top.balls);
    arb_poly_init(&x->bottom.balls);
    surd_set_si(&x->bottom.exact, 1);
    arb_poly_one(&x->bottom.balls);
}

static void terms_clear(terms *t)
{
    surd_clear(&t->exact);
    arb_poly_clear(&t->balls);
}

void quantity_clear(quantity *x)
{
    terms_clear(&x->top);
    terms_clear(&x->bottom);
}

quantity *quantity_new(void)
{
    quantity *x = memory_new(1, sizeof *x);
    quantity_init(x);
    return x;
}

void quantity_free(quantity *x)
{
    if (x != NULL)
        quantity_clear(x);
    free(x);
}

void quantity_set_number(quantity *x, const fmpq_t value, const mag_t rounding, slong bits)
{
    quantity_clear(x);
    quantity_init(x);
    arb_t ball;
    arb_init(ball);
    arb_set_fmpq(ball, value, bits);
    arb_add_error_mag(ball, rounding);
    arb_poly_set_arb(&x->top.balls, ball);
    surd_set_fmpq(&x->top.exact, value);
    x->is_rounded = !mag_is_zero(rounding);
    arb_clear(ball);
}

void quantity_set_power(quantity *x, slong z_degree, slong w_degree)
{
    quantity_clear(x);
    quantity_init(x);
    const slong power = z_degree + w_degree * TERMS_STRIDE;
    surd_shift(&x->top.exact, &x->bottom.exact, power);
    arb_poly_set_coeff_si(&x->top.balls, power, 1);
    x->top.z_degree = z_degree;
    x->top.w_degree = w_degree;
}

static bool is_constant(const terms *t)
{
    return t->z_degree == 0 && t->w_degree == 0;
}

bool quantity_is_number(const quantity *x)
{
    return is_constant(&x->top) && is_constant(&x->bottom);
}

bool quantity_is_varied(const quantity *x)
{
    return x->varied_top + x->varied_bottom > 0;
}

void quantity_negate(quantity *x)
{
    surd_scale_si(&x->top.exact, &x->top.exact, -1, 1);
    arb_poly_neg(&x->top.balls, &x->top.balls);
}

void quantity_get_entry(entry *result, const quantity *x)
{
    surd_set(&result->value, &x->top.exact);
    if (x->is_rounded && x->top.balls.length > 0)
        mag_set(&result->rounding, arb_radref(x->top.balls.coeffs));
}

bool quantity_get_slope(entry *result, const quantity *x)
{
    surd_slice(&result->value, &x->top.exact, 0, 1);
    if (result->value.size > 0 || surd_degree(&x->top.exact) != 1 || !is_constant(&x->bottom))
        return false;
    surd_slice(&result->value, &x->top.exact, 1, 1);
    if (x->is_rounded)
        mag_set(&result->rounding, arb_radref(x->top.balls.coeffs + 1));
    return true;
}

static bool charge(const terms *t, double more, arithmetic *a)
{
    const slong bits = surd_bits(&t->exact), parts = FLINT_MAX(t->exact.size, 1);
    a->work += more + (double)(t->balls.length * parts * parts) * (double)(bits + a->bits);
    if (bits > (slong)MAX_DIGITS * 10 / 3)
        return FAIL_AT(a->why, a->at, "this value is past the limit of %d digits", MAX_DIGITS);
    return a->work <= MAX_WORK ||
           FAIL_AT(a->why, a->at, "the arithmetic in this file is past the limit on its size");
}

static bool terms_copy(terms *t, const terms *value, arithmetic *a)
{
    surd_set(&t->exact, &value->exact);
    arb_poly_set(&t->balls, &value->balls);
    t->z_degree = value->z_degree;
    t->w_degree = value->w_degree;
    return charge(t, 0, a);
}

static bool terms_mul(terms *t, const terms *by, arithmetic *a)
{
    if (t->z_degree + by->z_degree > METHOD_MAX_Z_DEGREE ||
        t->w_degree + by->w_degree > METHOD_MAX_W_DEGREE)
        return FAIL_AT(a->why, a->at, "this is past the limit of degree %d in z and %d in w",
                       METHOD_MAX_Z_DEGREE, METHOD_MAX_W_DEGREE);
    const double products = (double)t->balls.length * (double)by->balls.length;
    t->z_degree += by->z_degree;
    t->w_degree += by->w_degree;
    surd_mul(&t->exact, &t->exact, &by->exact);
    arb_poly_mullow_classical(&t->balls, &t->balls, &by->balls, t->balls.length + by->balls.length,
                              a->bits);
    return charge(t, 8 * products, a);
}

bool quantity_copy(quantity *x, const quantity *y, arithmetic *a)
{
    x->is_rounded = y->is_rounded;
    x->varied_top = y->varied_top;
    x->varied_bottom = y->varied_bottom;
    return terms_copy(&x->top, &y->top, a) && terms_copy(&x->bottom, &y->bottom, a);
}

bool quantity_add(quantity *x, const quantity *y, arithmetic *a)
{
    quantity term;
    quantity_init(&term);
    bool ok = quantity_copy(&term, y, a);
    if (!surd_equal(&x->bottom.exact, &y->bottom.exact))
        ok = ok && terms_mul(&term.top, &x->bottom, a) && terms_mul(&x->top, &y->bottom, a) &&
             terms_mul(&x->bottom, &y->bottom, a);
    surd_add(&x->top.exact, &x->top.exact, &term.top.exact);
    arb_poly_add(&x->top.balls, &x->top.balls, &term.top.balls, a->bits);
    x->top.z_degree = FLINT_MAX(x->top.z_degree, term.top.z_degree);
    x->top.w_degree = FLINT_MAX(x->top.w_degree, term.top.w_degree);
    x->is_rounded |= y->is_rounded;
    x->varied_top = fmax(x->varied_top + y->varied_bottom, y->varied_top + x->varied_bottom);
    x->varied_bottom += y->varied_bottom;
    quantity_clear(&term);
    return ok && charge(&x->top, 0, a);
}

bool quantity_mul(quantity *x, const quantity *y, arithmetic *a)
{
    x->is_rounded |= y->is_rounded;
    x->varied_top += y->varied_top;
    x->varied_bottom += y->varied_bottom;
    return terms_mul(&x->top, &y->top, a) && terms_mul(&x->bottom, &y->bottom, a);
}

/* A function of a number needs a ball that stays clear of 0. */
static void sharpen(quantity *x, slong bits)
{
    if (!x->is_rounded || arb_contains_zero(x->top.balls.coeffs))
        surd_get_balls(&x->top.balls, &x->top.exact, bits);
}

bool quantity_invert(quantity *x, arithmetic *a)
{
    if (x->top.exact.size == 0)
        return FAIL_AT(a->why, a->at, "this divides by zero");
    if (x->top.w_degree > 0)
        return FAIL_AT(a->why, a->at, "this divides by w; multiply through to get a polynomial");
    const double varied_top = x->varied_top;
    x->varied_top = x->varied_bottom;
    x->varied_bottom = varied_top;
    if (quantity_is_number(x)) {
        sharpen(x, a->bits);
        surd_divide(&x->top.exact, &x->bottom.exact, &x->top.exact);
        arb_inv(x->top.balls.coeffs, x->top.balls.coeffs, a->bits);
        return charge(&x->top, 0, a);
    }
    const terms top = x->top;
    x->top = x->bottom;
    x->bottom = top;
    return true;
}

bool quantity_charge_search(const quantity *x, arithmetic *a)
{
    const double bits = (double)(2 * surd_bits(&x->top.exact) + 64);
    return charge(&x->top, bits * (1 << 3 * a->numbers->roots), a);
}

bool quantity_sqrt(quantity *x, arithmetic *a)
{
    if (!quantity_is_number(x))
        return FAIL_AT(a->why, a->at, "a square root may not depend on z or w");
    const int sign = surd_sign(&x->top.exact);
    if (sign <= 0)
        return sign == 0 || FAIL_AT(a->why, a->at, "this is the square root of a negative number");
    sharpen(x, a->bits);
    arb_sqrtpos(x->top.balls.coeffs, x->top.balls.coeffs, a->bits);
    if (!field_sqrt(&x->top.exact, a->numbers, &x->top.exact))
        return FAIL_AT(a->why, a->at,
                       "this is past the limit of %d independent square roots; write some as "
                       "decimals",
                       FIELD_MAX_ROOTS);
    return quantity_charge_search(x, a);
}

bool quantity_power(quantity *x, slong power, arithmetic *a)
{
    quantity base;
    quantity_init(&base);
    bool ok = (power >= 0 || quantity_invert(x, a)) && quantity_copy(&base, x, a);
    quantity_set_power(x, 0, 0);
    for (slong rest = FLINT_ABS(power); ok && rest > 0; rest /= 2) {
        quantity square;
        quantity_init(&square);
        ok = (rest % 2 == 0 || quantity_mul(x, &base, a)) &&
             (rest == 1 || (quantity_copy(&square, &base, a) && quantity_mul(&base, &square, a)));
        quantity_clear(&square);
    }
    quantity_clear(&base);
    return ok;
}
