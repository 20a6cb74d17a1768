/* Samples on both axes measure how far rounding can move a growth factor near the unit circle.
 * Growth beyond that is real. If there is none, the exact analysis runs again with the circle
 * widened by that much, which finds what lies between the samples. */
#include "stability/rounding.h"

#include <stdlib.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/surd_ball.h"
#include "method/linear.h"
#include "stability/angle.h"
#include "stability/crossing.h"
#include "stability/infinity.h"
#include "stability/schur.h"

/* Rounding is never held to explain a growth of more than 2^NEAR_CIRCLE. */
enum { NEAR_CIRCLE = -7, FIRST_OCTAVE = -16, LAST_OCTAVE = 40, PER_OCTAVE = 4, APART = 3 };

typedef struct {
    slong degree, bits;
    arb_poly_struct *balls;
    mag_t allowance; /* the furthest that rounding moved a factor near the circle */
} survey;

/* The centres of the coefficients at z, and their spreads. */
static void coefficients_at(acb_poly_t centres, mag_t spread, const survey *s, const acb_t z)
{
    acb_t value;
    mag_t size, radius;
    acb_init(value);
    mag_init(size);
    mag_init(radius);
    acb_get_mag(size, z);
    for (slong k = 0; k <= s->degree; k++) {
        acb_zero(value);
        mag_zero(radius);
        for (slong j = s->balls[k].length - 1; j >= 0; j--) {
            arb_srcptr term = s->balls[k].coeffs + j;
            acb_mul(value, value, z, s->bits);
            arb_add_arf(acb_realref(value), acb_realref(value), arb_midref(term), s->bits);
            mag_mul(radius, radius, size);
            mag_add(radius, radius, arb_radref(term));
        }
        acb_get_mid(value, value);
        acb_poly_set_coeff_acb(centres, k, value);
        mag_add(spread, spread, radius);
    }
    mag_clear(radius);
    mag_clear(size);
    acb_clear(value);
}

/* A pair of factors that rounding could merge may be a repeated one. */
static bool stands_apart(acb_srcptr roots, slong k, const mag_t moved, const survey *s)
{
    acb_t gap;
    mag_t size;
    acb_init(gap);
    mag_init(size);
    bool apart = true;
    for (slong j = 0; j < s->degree; j++) {
        acb_sub(gap, roots + j, roots + k, s->bits);
        acb_get_mag(size, gap);
        mag_mul_2exp_si(size, size, -APART);
        apart = apart && (j == k || mag_cmp(size, moved) > 0);
    }
    mag_clear(size);
    acb_clear(gap);
    return apart;
}

static bool excuses_root(survey *s, const acb_poly_t poly, acb_srcptr roots, slong k,
                         const mag_t spread)
{
    acb_ptr v = _acb_vec_init(2);
    arb_t excess;
    mag_t moved;
    arb_init(excess);
    mag_init(moved);
    acb_abs(excess, roots + k, s->bits);
    arb_sub_ui(excess, excess, 1, s->bits);
    bool excused = arf_sgn(arb_midref(excess)) < 0;
    if (arf_cmpabs_2exp_si(arb_midref(excess), NEAR_CIRCLE) < 0) {
        acb_poly_evaluate2(v, v + 1, poly, roots + k, s->bits);
        acb_get_mag_lower(moved, v + 1);
        mag_div(moved, spread, moved);
        mag_add(moved, moved, arb_radref(excess));
        if (arf_cmpabs_mag(arb_midref(excess), moved) <= 0) {
            excused = stands_apart(roots, k, moved, s);
            mag_max(s->allowance, s->allowance, moved);
        }
    }
    mag_clear(moved);
    arb_clear(excess);
    _acb_vec_clear(v, 2);
    return excused;
}

static bool excuses_point(survey *s, const point *at)
{
    acb_ptr roots = _acb_vec_init(s->degree + 1), z = roots + s->degree;
    acb_poly_t poly;
    mag_t spread;
    acb_poly_init(poly);
    mag_init(spread);
    point_get_ball(z, at, s->bits);
    coefficients_at(poly, spread, s, z);
    bool excused = acb_poly_degree(poly) == s->degree;
    if (excused)
        acb_poly_find_roots(roots, poly, NULL, 0, s->bits);
    for (slong k = 0; k < s->degree; k++)
        acb_get_mid(roots + k, roots + k);
    for (slong k = 0; excused && k < s->degree; k++)
        excused = excuses_root(s, poly, roots, k, spread);
    mag_clear(spread);
    acb_poly_clear(poly);
    _acb_vec_clear(roots, s->degree + 1);
    return excused;
}

static bool excuses_axis(survey *s, bool imaginary)
{
    point z;
    point_init(&z);
    fmpq *r = imaginary ? z.im : z.re;
    bool excused = true;
    for (ulong i = 0; excused && i < (ulong)(LAST_OCTAVE - FIRST_OCTAVE) * PER_OCTAVE; i++) {
        fmpq_set_si(r, -(slong)(PER_OCTAVE + i % PER_OCTAVE), (ulong)PER_OCTAVE << -FIRST_OCTAVE);
        fmpq_mul_2exp(r, r, i / PER_OCTAVE);
        excused = excuses_point(s, &z);
    }
    point_clear(&z);
    return excused;
}

/* Drops the highest powers of z while they could be 0. */
static void drop_noise(survey *s)
{
    for (slong k = 0; k <= s->degree; k++)
        while (s->balls[k].length > 1 &&
               arb_contains_zero(s->balls[k].coeffs + s->balls[k].length - 1))
            arb_poly_truncate(s->balls + k, s->balls[k].length - 1);
}

/* The method without that noise, and with its growth factors divided by 1 + 2^exponent. */
static bool relax(characteristic *relaxed, const survey *s, const method *source, slong exponent)
{
    surd *coefficients = surd_vec_new(s->degree + 1);
    fmpq_t factor;
    fmpq_init(factor);
    for (slong k = 0; k <= s->degree; k++) {
        fmpq_one(factor);
        fmpq_div_2exp(factor, factor, (ulong)-exponent);
        fmpq_add_si(factor, factor, 1);
        fmpq_pow_si(factor, factor, k);
        surd_slice(coefficients + k, source->exact + k, 0, s->balls[k].length);
        surd_scale(coefficients + k, coefficients + k, factor);
    }
    const bool keeps_degree = coefficients[s->degree].size > 0;
    if (keeps_degree)
        characteristic_init_surds(relaxed, coefficients, s->degree, source->numbers);
    fmpq_clear(factor);
    surd_vec_free(coefficients, s->degree + 1);
    return keeps_degree;
}

/* Widening the circle adds to the angle in proportion, so twice the widening shows both how much to
 * take off and how many digits mean anything. */
static char *angle_within_rounding(sector *widened, const survey *s, const method *source,
                                   slong exponent, slong decimals)
{
    characteristic relaxed;
    sector wider;
    if (!relax(&relaxed, s, source, exponent + 1))
        return NULL;
    sector_init(&wider, &relaxed);
    sector_tighten(widened, decimals + 2);
    sector_tighten(&wider, decimals + 2);
    fmpq *v = _fmpq_vec_init(3), *bias = v, *angle = v + 1, *unit = v + 2;
    fmpq_sub(bias, wider.lower, widened->lower);
    fmpq_sub(angle, widened->lower, bias);
    rational_power_of_ten(unit, -decimals);
    for (; decimals > 0 && fmpq_cmp(unit, bias) < 0; decimals--)
        fmpq_mul_si(unit, unit, 10);
    fmpz_t scaled;
    fmpz_init(scaled);
    rational_round(scaled, angle, decimals);
    fmpq_mul_fmpz(angle, unit, scaled);
    if (fmpq_cmp_si(angle, 90) >= 0) /* only A-stability may read as 90 */
        fmpz_sub_ui(scaled, scaled, 1);
    if (fmpz_sgn(scaled) < 0)
        fmpz_zero(scaled);
    char *digits = decimal_string(scaled, decimals);
    fmpz_clear(scaled);
    _fmpq_vec_clear(v, 3);
    sector_clear(&wider);
    characteristic_clear(&relaxed);
    return digits;
}

static void judge_sector(rounding_excuses *excused, survey *s, const sector *typed,
                         const method *source, slong decimals)
{
    const bool a_stable = typed->kind == SECTOR_HALF_PLANE;
    const bool on_left = a_stable || (excuses_point(s, &typed->unstable) && excuses_axis(s, true));
    if (typed->kind == SECTOR_NONE ? !excuses_point(s, &typed->unstable) : !on_left)
        return;
    slong exponent = -s->bits;
    while (exponent < NEAR_CIRCLE && mag_cmp_2exp_si(s->allowance, exponent - 1) > 0)
        exponent++;
    characteristic relaxed;
    if (!relax(&relaxed, s, source, exponent))
        return;
    sector widened;
    sector_init(&widened, &relaxed);
    const bool half_plane = on_left && widened.kind == SECTOR_HALF_PLANE;
    excused->a_stable = half_plane && !a_stable;
    excused->l_stable = half_plane && vanishes_at_infinity(&relaxed);
    const slong certain = FLINT_MAX(-exponent * 3 / 10 - 3, 0);
    if (typed->kind == SECTOR_NONE && widened.kind == SECTOR_PARTIAL)
        excused->alpha =
            angle_within_rounding(&widened, s, source, exponent, FLINT_MIN(decimals, certain));
    sector_clear(&widened);
    characteristic_clear(&relaxed);
}

/* |Q(iy)|^2 - |P(iy)|^2, with the terms at its start that only rounding keeps from 0 taken out.
 * False if there are none. */
static bool clean_modulus(surd *excess, mag_t blur, const survey *s, const method *source)
{
    surd *v = surd_vec_new(2), *re = v, *im = v + 1;
    for (slong k = 0; k < 2; k++) {
        polynomial_along(re, im, source->exact + k, &(point){{{0, 1}}, {{1, 1}}});
        (k == 1 ? surd_addmul : surd_submul)(excess, re, re);
        (k == 1 ? surd_addmul : surd_submul)(excess, im, im);
    }
    arb_t term, sum;
    arb_init(term);
    arb_init(sum);
    slong noise = -2;
    while (arb_contains_zero(sum) && (noise += 2) <= surd_degree(excess)) {
        mag_max(blur, blur, arb_radref(sum));
        arb_zero(sum);
        for (slong k = 0; k < 2; k++) {
            const arb_poly_struct *poly = s->balls + k;
            for (slong j = FLINT_MAX(noise - poly->length + 1, 0); j <= noise && j < poly->length;
                 j++) {
                arb_mul(term, poly->coeffs + j, poly->coeffs + noise - j, s->bits);
                ((j + k) % 2 == 0 ? arb_add : arb_sub)(sum, sum, term, s->bits);
            }
        }
    }
    surd_slice(re, excess, 0, noise);
    surd_sub(excess, excess, re);
    const bool had_noise = re->size > 0;
    arb_clear(sum);
    arb_clear(term);
    surd_vec_free(v, 2);
    return had_noise;
}

/* Near 0 the modulus of R differs from 1 by less than any rounding, which thus decides the interval
 * as typed. NULL if rounding has no part in it. */
static char *interval_within_rounding(const survey *s, const method *source, slong decimals)
{
    enum { LOST_DIGITS = 3 };
    surd excess = {0};
    number end;
    mag_t blur;
    number_init(&end);
    mag_init(blur);
    char *string = NULL;
    if (clean_modulus(&excess, blur, s, source)) {
        const slong certain = (slong)(-mag_get_d_log2_approx(blur) * 0.3) - LOST_DIGITS;
        const bool ends = excess.size > 0 && polynomial_crossing(&end, &excess, 4 * decimals + 256);
        end.is_rational = end.is_rational && fmpq_is_zero(end.rational);
        string = ends ? number_decimals(&end, FLINT_MAX(FLINT_MIN(decimals, certain), 1))
                      : string_copy("infinity");
    }
    mag_clear(blur);
    number_clear(&end);
    surd_clear(&excess);
    return string;
}

/* 1 or -1, if R tends to that within the rounding but not as typed; otherwise 0. */
static int unit_at_infinity(const survey *s, const method *source)
{
    const slong length = s->balls[1].length;
    if (s->degree != 1 || s->balls[0].length != length)
        return 0;
    surd *lead = surd_vec_new(2);
    arb_t other;
    arb_init(other);
    const int sign = -arf_sgn(arb_midref(s->balls[0].coeffs + length - 1)) *
                     arf_sgn(arb_midref(s->balls[1].coeffs + length - 1));
    arb_mul_si(other, s->balls[1].coeffs + length - 1, -sign, s->bits);
    for (slong k = 0; k < 2; k++)
        surd_slice(lead + k, source->exact + k, length - 1, METHOD_MAX_Z_DEGREE);
    surd_scale_si(lead + 1, lead + 1, -sign, 1);
    const bool is_unit =
        arb_overlaps(other, s->balls[0].coeffs + length - 1) && !surd_equal(lead, lead + 1);
    arb_clear(other);
    surd_vec_free(lead, 2);
    return is_unit ? sign : 0;
}

void rounding_excuse(rounding_excuses *excused, const sector *typed, const method *source,
                     slong decimals)
{
    *excused = (rounding_excuses){0};
    survey s = {.degree = source->degree, .bits = source->bits + WORD(2) * METHOD_MAX_Z_DEGREE};
    s.balls = memory_new((size_t)s.degree + 1, sizeof *s.balls);
    for (slong k = 0; k <= s.degree; k++)
        arb_poly_init(s.balls + k);
    mag_init(s.allowance);
    method_characteristic_balls(s.balls, source);
    if (typed->kind == SECTOR_NONE && s.degree == 1)
        excused->imaginary_interval = interval_within_rounding(&s, source, decimals);
    drop_noise(&s);
    excused->unit_at_infinity = unit_at_infinity(&s, source);
    const bool is_explicit = source->kind == METHOD_TABLEAU && tableau_is_explicit(&source->table);
    if (!is_explicit && excuses_point(&s, &(point){{{0, 1}}, {{0, 1}}})) {
        excused->zero_stable = !is_zero_stable(typed->phi);
        if (excuses_axis(&s, false))
            judge_sector(excused, &s, typed, source, decimals);
    }
    mag_clear(s.allowance);
    for (slong k = 0; k <= s.degree; k++)
        arb_poly_clear(s.balls + k);
    free(s.balls);
}
