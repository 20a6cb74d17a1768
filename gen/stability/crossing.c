#include "stability/crossing.h"

#include "base/surd_ball.h"
#include "stability/sign.h"

/* `poly` is rational, and has one root from `lower` to `upper`, at which it changes sign. */
typedef struct {
    surd poly;
    fmpq_t lower, upper;
} bracket;

static slong magnitude(const fmpq_t x)
{
    return (slong)fmpz_bits(fmpq_numref(x)) - (slong)fmpz_bits(fmpq_denref(x));
}

static slong cancellation_bits(const bracket *b)
{
    return 128 + 6 * surd_degree(&b->poly);
}

/* The sign at x. If `newton` is given, it becomes the step of Newton's method from there. */
static int sign_at(arb_t newton, const bracket *b, const arb_poly_t balls, const fmpq_t x,
                   slong bits)
{
    arb_ptr v = _arb_vec_init(3);
    arb_set_fmpq(v + 2, x, bits);
    arb_poly_evaluate2(v, v + 1, balls, v + 2, bits);
    const int sign = arb_contains_zero(v) ? surd_sign_at(&b->poly, x) : arf_sgn(arb_midref(v));
    if (newton != NULL) {
        arb_div(newton, v, v + 1, bits);
        arb_sub(newton, v + 2, newton, bits);
    }
    _arb_vec_clear(v, 3);
    return sign;
}

static void cut(bracket *b, const fmpq_t x, int sign_times_left)
{
    if (sign_times_left >= 0)
        fmpq_set(b->lower, x);
    if (sign_times_left <= 0)
        fmpq_set(b->upper, x);
}

/* Bisects, and then cuts on both sides of Newton's guess, more closely each time it was good. */
static void narrow(bracket *b, slong bits)
{
    const slong most = bits + FLINT_ABS(magnitude(b->upper)) + cancellation_bits(b);
    arb_poly_t balls;
    arb_t guess;
    fmpq *x = _fmpq_vec_init(2), *width = x + 1;
    arb_poly_init(balls);
    arb_init(guess);
    surd_get_balls(balls, &b->poly, most);
    const int left = sign_at(NULL, b, balls, b->lower, most);
    for (slong gain = 4;;) {
        fmpq_sub(width, b->upper, b->lower);
        const slong size = magnitude(width), goal = FLINT_MIN(magnitude(b->lower), 0) - bits;
        if (fmpq_is_zero(width) || size < goal)
            break;
        fmpq_add(x, b->lower, b->upper);
        fmpq_div_2exp(x, x, 1);
        cut(b, x, left * sign_at(guess, b, balls, x, most));
        const slong unit = FLINT_MAX(size - gain, goal - 8);
        for (slong side = -1; side <= 1 && arb_is_finite(guess); side += 2) {
            fmpq_one(x);
            arf_get_fmpz_fixed_si(fmpq_numref(x), arb_midref(guess), unit);
            fmpq_add_si(x, x, 2 * side);
            (unit < 0 ? fmpq_div_2exp : fmpq_mul_2exp)(x, x, (ulong)FLINT_ABS(unit));
            if (fmpq_cmp(b->lower, x) < 0 && fmpq_cmp(x, b->upper) < 0)
                cut(b, x, left * sign_at(NULL, b, balls, x, most));
        }
        fmpq_sub(width, b->upper, b->lower);
        gain = magnitude(width) <= unit + 3 ? FLINT_MIN(2 * gain, most) : FLINT_MAX(gain / 2, 4);
    }
    _fmpq_vec_clear(x, 2);
    arb_clear(guess);
    arb_poly_clear(balls);
}

static bool isolate(bracket *b, const surd *poly)
{
    if (!polynomial_turns_negative(b->lower, b->upper, poly))
        return false;
    fmpz_poly_t simple;
    fmpz_poly_init(simple);
    if (!fmpq_is_zero(b->lower))
        polynomial_simple_roots(simple, poly);
    surd_resize(&b->poly, 1, NULL);
    fmpq_poly_set_fmpz_poly(b->poly.part, simple);
    surd_trim(&b->poly);
    fmpz_poly_clear(simple);
    return true;
}

static void bracket_ball(arb_t ball, const bracket *b, slong bits)
{
    arb_t upper;
    arb_init(upper);
    arb_set_fmpq(ball, b->lower, bits);
    arb_set_fmpq(upper, b->upper, bits);
    arb_union(ball, ball, upper, bits);
    arb_clear(upper);
}

/* The bracket is for a polynomial just below `poly`. It serves `poly` too if that falls through
 * 0 within it, and only falls. */
static bool transfer(bracket *b, const surd *poly)
{
    if (fmpq_is_zero(b->lower))
        return true; /* shortening keeps the sign of every coefficient */
    if (poly->size > 1)
        return false;
    narrow(b, 64);
    const slong bits = 2 * cancellation_bits(b);
    arb_poly_t slope;
    arb_ptr v = _arb_vec_init(2);
    arb_poly_init(slope);
    surd_get_balls(slope, poly, bits);
    arb_poly_derivative(slope, slope, bits);
    bracket_ball(v, b, bits);
    arb_get_mid_arb(v + 1, v);
    arb_poly_taylor_shift(slope, slope, v + 1, bits);
    arb_sub(v, v, v + 1, bits);
    arb_poly_evaluate(v + 1, slope, v, bits);
    const bool serves = arb_is_negative(v + 1) && surd_sign_at(poly, b->lower) > 0 &&
                        surd_sign_at(poly, b->upper) < 0;
    surd_set(&b->poly, poly);
    arb_poly_clear(slope);
    _arb_vec_clear(v, 2);
    return serves;
}

/* A rational root's denominator divides the leading coefficient, and it is the simplest fraction
 * in any bracket narrower than one over its square. */
static bool find_rational(fmpq_t root, bracket *b)
{
    const fmpz *lead = b->poly.part->coeffs + surd_degree(&b->poly);
    const slong most = 2 * FLINT_MIN((slong)fmpz_bits(lead), CROSSING_EXACT_BITS) + 8;
    for (slong bits = 64;; bits = FLINT_MIN(4 * bits, most)) {
        narrow(b, bits);
        fmpq_simplest_between(root, b->lower, b->upper);
        if (fmpz_divisible(lead, fmpq_denref(root)) && surd_sign_at(&b->poly, root) == 0)
            return true;
        if (bits >= most)
            return false;
    }
}

bool polynomial_crossing(number *place, const surd *poly, slong bits)
{
    bracket b = {0};
    surd below = {0};
    fmpq_init(b.lower);
    fmpq_init(b.upper);
    const bool shortened = polynomial_shorten(&below, poly);
    const bool crosses = (!shortened || isolate(&b, &below)) &&
                         ((shortened && transfer(&b, poly)) || isolate(&b, poly));
    number_set_fraction(place, 0, 1);
    if (crosses && !fmpq_is_zero(b.lower)) {
        place->is_rational = find_rational(place->rational, &b);
        narrow(&b, bits);
        bracket_ball(place->ball, &b, bits + FLINT_ABS(magnitude(b.upper)) + 16);
    }
    fmpq_clear(b.upper);
    fmpq_clear(b.lower);
    surd_clear(&below);
    surd_clear(&b.poly);
    return crosses;
}
