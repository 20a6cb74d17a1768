/* Arb iterates and certifies. Left to itself it starts every root near the unit circle, and doubles
 * its precision every few iterations, which takes minutes if one root is 1e300 times another. */
#include "base/root_finder.h"

#include <stdlib.h>

static slong log_size(const arb_poly_t poly, slong i)
{
    return arf_abs_bound_lt_2exp_si(arb_midref(poly->coeffs + i));
}

/* The next corner of the upper convex hull of the points (i, log |a_i|). */
static slong next_corner(const arb_poly_t poly, slong from)
{
    slong best = poly->length - 1;
    for (slong i = best - 1; i > from; i--)
        if (!arf_is_zero(arb_midref(poly->coeffs + i)) &&
            (log_size(poly, i) - log_size(poly, from)) * (best - from) >
                (log_size(poly, best) - log_size(poly, from)) * (i - from))
            best = i;
    return best;
}

/* Bini's starting points: each edge of that hull gives the size of as many roots as it is long. */
static void guess_roots(acb_ptr roots, const arb_poly_t poly)
{
    const double twist = 0.2371; /* in half turns; symmetric guesses would stay symmetric */
    for (slong from = 0, to; from < poly->length - 1; from = to) {
        to = next_corner(poly, from);
        for (slong i = from; i < to; i++) {
            acb_set_d(roots + i,
                      2 * (double)(i - from) / (double)(to - from) + twist * (double)(from + 1));
            acb_exp_pi_i(roots + i, roots + i, MAG_BITS);
            acb_mul_2exp_si(roots + i, roots + i,
                            (log_size(poly, from) - log_size(poly, to)) / (to - from));
        }
    }
}

/* Among isolated roots of a real polynomial, one that is its own mirror image is real. */
static bool settle_real_roots(acb_ptr roots, slong count, slong bits)
{
    acb_t mirror;
    acb_init(mirror);
    bool settled = true;
    for (slong i = 0; settled && i < count; i++) {
        settled = acb_rel_accuracy_bits(roots + i) >= bits;
        acb_conj(mirror, roots + i);
        for (slong j = 0; arb_contains_zero(acb_imagref(roots + i)) && j < count; j++)
            settled = settled && (j == i || !acb_overlaps(mirror, roots + j));
    }
    for (slong i = 0; settled && i < count; i++)
        if (arb_contains_zero(acb_imagref(roots + i)))
            arb_zero(acb_imagref(roots + i));
    acb_clear(mirror);
    return settled;
}

/* 0 on the axis, 1 above it and 2 below. */
static int half_plane(const acb_t z)
{
    return acb_is_real(z) ? 0 : arb_is_positive(acb_imagref(z)) ? 1 : 2;
}

static int by_half_plane(const void *first, const void *second)
{
    const acb_struct *a = first, *b = second;
    if (half_plane(a) != half_plane(b))
        return half_plane(a) - half_plane(b);
    return arf_cmp(arb_midref(acb_realref(a)), arb_midref(acb_realref(b)));
}

static void pair_conjugates(acb_ptr roots, slong count)
{
    qsort(roots, (size_t)count, sizeof *roots, by_half_plane);
    slong real = 0;
    while (real < count && acb_is_real(roots + real))
        real++;
    for (slong k = (count - real) / 2; k-- > 0;) {
        acb_set(roots + real + 2 * k, roots + real + k);
        acb_conj(roots + real + 2 * k + 1, roots + real + 2 * k);
    }
}

/* Iterates that have met, or left the numbers, would never part again. */
static bool can_go_on(acb_ptr roots, slong count)
{
    for (slong i = 0; i < count; i++) {
        acb_get_mid(roots + i, roots + i);
        for (slong j = 0; j < i; j++)
            if (acb_equal(roots + i, roots + j))
                return false;
        if (!acb_is_finite(roots + i))
            return false;
    }
    return true;
}

void find_simple_roots(acb_ptr roots, coefficient_source *coefficients, const void *source,
                       slong bits)
{
    enum { FIRST_BITS = 64 };
    arb_poly_t real;
    acb_poly_t balls;
    arb_poly_init(real);
    acb_poly_init(balls);
    coefficients(real, source, FIRST_BITS);
    const slong degree = arb_poly_degree(real);
    acb_ptr start = _acb_vec_init(degree);
    guess_roots(start, real);
    /* Dense roots cost about two bits for each degree. An iteration gains a cluster about a bit,
     * so there may be as many iterations as bits. */
    for (slong working = FIRST_BITS + 2 * degree;; working *= 2) {
        coefficients(real, source, working);
        acb_poly_set_arb_poly(balls, real);
        if (acb_poly_find_roots(roots, balls, start, working, working) == degree &&
            settle_real_roots(roots, degree, bits))
            break;
        _acb_vec_set(start, roots, degree);
        if (!can_go_on(start, degree))
            guess_roots(start, real);
    }
    pair_conjugates(roots, degree);
    _acb_vec_clear(start, degree);
    acb_poly_clear(balls);
    arb_poly_clear(real);
}
