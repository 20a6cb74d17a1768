#include "stability/plane.h"

#include "base/decimal.h"

void point_init(point *z)
{
    fmpq_init(z->re);
    fmpq_init(z->im);
}

void point_clear(point *z)
{
    fmpq_clear(z->re);
    fmpq_clear(z->im);
}

void point_set(point *z, const point *value)
{
    fmpq_set(z->re, value->re);
    fmpq_set(z->im, value->im);
}

void point_get_ball(acb_t ball, const point *z, slong bits)
{
    arb_set_fmpq(acb_realref(ball), z->re, bits);
    arb_set_fmpq(acb_imagref(ball), z->im, bits);
}

void point_degrees(arb_t degrees, const point *z, slong bits)
{
    acb_t ball;
    acb_init(ball);
    point_get_ball(ball, z, bits);
    acb_neg(ball, ball);
    arb_abs(acb_imagref(ball), acb_imagref(ball));
    acb_arg(degrees, ball, bits);
    arb_const_pi(acb_realref(ball), bits);
    arb_div(degrees, degrees, acb_realref(ball), bits);
    arb_mul_ui(degrees, degrees, 180, bits);
    acb_clear(ball);
}

char *point_string(const point *z)
{
    text out = {0};
    text_absorb(&out, decimal_or_fraction(z->re));
    if (!fmpq_is_zero(z->im)) {
        fmpq_t size;
        fmpq_init(size);
        fmpq_abs(size, z->im);
        text_add(&out, fmpq_sgn(z->im) > 0 ? " + " : " - ");
        text_absorb(&out, decimal_or_fraction(size));
        text_add(&out, "i");
        fmpq_clear(size);
    }
    return text_release(&out);
}

bool point_inside(const point *z, const ray *edge)
{
    point scaled;
    point_init(&scaled);
    fmpq_mul_fmpz(scaled.re, z->re, edge->b);
    fmpq_neg(scaled.re, scaled.re);
    fmpq_mul_fmpz(scaled.im, z->im, edge->a);
    fmpq_abs(scaled.im, scaled.im);
    const bool inside = fmpq_cmp(scaled.im, scaled.re) < 0;
    point_clear(&scaled);
    return inside;
}

void ray_init(ray *edge, ulong a, ulong b)
{
    fmpz_init_set_ui(edge->a, a);
    fmpz_init_set_ui(edge->b, b);
}

void ray_clear(ray *edge)
{
    fmpz_clear(edge->a);
    fmpz_clear(edge->b);
}

void ray_set(ray *edge, const ray *value)
{
    fmpz_set(edge->a, value->a);
    fmpz_set(edge->b, value->b);
}

void ray_near(ray *edge, const arb_t degrees, slong bits)
{
    arb_t turn, sine, cosine;
    arb_init(turn);
    arb_init(sine);
    arb_init(cosine);
    arb_get_mid_arb(turn, degrees);
    arb_div_ui(turn, turn, 180, bits + 32);
    arb_sin_cos_pi(sine, cosine, turn, bits + 32);
    arf_get_fmpz_fixed_si(edge->a, arb_midref(cosine), -bits);
    arf_get_fmpz_fixed_si(edge->b, arb_midref(sine), -bits);
    fmpz_abs(edge->a, edge->a);
    fmpz_abs(edge->b, edge->b);
    arb_clear(cosine);
    arb_clear(sine);
    arb_clear(turn);
}

void ray_direction(point *z, const ray *edge)
{
    const ulong bits = FLINT_MAX(fmpz_bits(edge->a), fmpz_bits(edge->b)) - 1;
    fmpq_one(z->re);
    fmpq_div_2exp(z->re, z->re, bits);
    fmpq_mul_fmpz(z->im, z->re, edge->b);
    fmpq_mul_fmpz(z->re, z->re, edge->a);
    fmpq_neg(z->re, z->re);
}

void ray_degrees(arb_t degrees, const ray *edge, slong bits)
{
    point z;
    point_init(&z);
    ray_direction(&z, edge);
    point_degrees(degrees, &z, bits);
    point_clear(&z);
}
