/* For a pole s of the stability function, p(x) = sum_j M^(j)(x) s^(N-j) vanishes at 0 and has
 * p' - s p = -s^(N+1) M. So p' = s p at every node, and p's unknowns are an eigenvector of D. */
#include "scheme/step_shifts.h"

#include <math.h>
#include <stdlib.h>

#include "base/polynomial.h"
#include "scheme/collocation.h"

/* Unless T's condition number leaves this many bits, the transforms stop Newton's method. */
enum { SPARE_BITS = 5 };

static int by_falling_real_part(const void *a, const void *b)
{
    return arf_cmp(arb_midref(acb_realref((acb_srcptr)b)), arb_midref(acb_realref((acb_srcptr)a)));
}

/* The error estimate is divided by the first shift s less h J. That makes it |s| times too small
 * for a mild component, which a gain makes up, and up to |s| / Re s times too large for an
 * oscillating one. The gain also magnifies noise, so the shift with the least product goes first.
 */
static void choose_filter(acb_ptr shifts, slong count)
{
    slong best = 0;
    double least = INFINITY;
    for (slong i = 0; i < count; i++) {
        const double re = ball_estimate(acb_realref(shifts + i));
        const double im = ball_estimate(acb_imagref(shifts + i));
        if (re > 0 && re + im * im / re < least) {
            least = re + im * im / re;
            best = i;
        }
    }
    for (; best > 0; best--)
        acb_swap(shifts + best, shifts + best - 1);
}

/* One of each conjugate pair, and the real poles. */
static bool find_shifts(acb_ptr shifts, step_form *step, fault *why)
{
    fmpq_poly_t growth;
    fmpz_poly_t denominator;
    fmpq_t origin;
    fmpq_poly_init(growth);
    fmpz_poly_init(denominator);
    fmpq_init(origin);
    collocation_growth(growth, step->nodes, origin);
    fmpq_poly_get_numerator(denominator, growth);
    const bool distinct = fmpz_poly_is_squarefree(denominator);
    if (distinct)
        polynomial_roots(shifts, denominator, NUMBER_BITS);
    for (slong i = 0; distinct && i < step->unknowns; i++)
        if (!arb_is_negative(acb_imagref(shifts + i)))
            acb_set(shifts + step->shifts++, shifts + i);
    qsort(shifts, (size_t)step->shifts, sizeof *shifts, by_falling_real_part);
    choose_filter(shifts, step->shifts);
    fmpq_clear(origin);
    fmpz_poly_clear(denominator);
    fmpq_poly_clear(growth);
    return distinct || FAIL(why, "the stability function has a repeated pole, so Newton's matrix "
                                 "cannot be split; move a node slightly");
}

/* Scaled so that the first of its nearly largest entries is 1. */
static void eigenvector(acb_ptr vector, const step_form *step, const acb_t shift)
{
    acb_poly_t derivative, p;
    acb_t scale;
    acb_poly_init(derivative);
    acb_poly_init(p);
    acb_init(scale);
    acb_poly_set_fmpq_poly(derivative, step->nodes->polynomial, NUMBER_BITS);
    for (slong j = 0; j <= step->nodes->conditions; j++) {
        acb_poly_scalar_mul(p, p, shift, NUMBER_BITS);
        acb_poly_add(p, p, derivative, NUMBER_BITS);
        acb_poly_derivative(derivative, derivative, NUMBER_BITS);
    }
    double largest = 0;
    for (slong i = 0; i < step->unknowns; i++) {
        acb_set_arb(vector + i, step->lanes[i].place->ball);
        acb_poly_taylor_shift(derivative, p, vector + i, NUMBER_BITS);
        acb_poly_get_coeff_acb(vector + i, derivative, step->lanes[i].level);
        const double size =
            hypot(ball_estimate(acb_realref(vector + i)), ball_estimate(acb_imagref(vector + i)));
        if (size > 1.001 * largest) {
            largest = size;
            acb_set(scale, vector + i);
        }
    }
    _acb_vec_scalar_div(vector, vector, step->unknowns, scale, NUMBER_BITS);
    acb_clear(scale);
    acb_poly_clear(p);
    acb_poly_clear(derivative);
}

static double norm_of(const arb_mat_t matrix)
{
    mag_t norm;
    mag_init(norm);
    arb_mat_bound_inf_norm(norm, matrix);
    const double size = mag_get_d(norm);
    mag_clear(norm);
    return size;
}

/* z = sum of Re(v w) over the shifts, so T has the columns Re v and -Im v. A real shift has no
 * second column, and its lane stays zero. */
static bool fill_transforms(step_form *step, acb_srcptr shifts, fault *why)
{
    const slong n = step->unknowns;
    table *from = &step->tables[TABLE_FROM_SHIFTED], *to = &step->tables[TABLE_TO_SHIFTED];
    acb_ptr vector = _acb_vec_init(n);
    arb_mat_t transform, inverse;
    arb_mat_init(transform, n, n);
    arb_mat_init(inverse, n, n);
    slong lane_of[STEP_MAX_CONDITIONS], columns = 0;
    for (slong lane = 0; lane < 2 * step->shifts; lane++) {
        acb_srcptr shift = shifts + lane / 2;
        if (lane % 2 == 0)
            eigenvector(vector, step, shift);
        else if (acb_is_real(shift))
            continue;
        number_set_ball(&step->tables[TABLE_SHIFT].entries[lane],
                        lane % 2 == 0 ? acb_realref(shift) : acb_imagref(shift));
        for (slong i = 0; i < n; i++) {
            arb_set(arb_mat_entry(transform, i, columns), acb_realref(vector + i));
            number_set_ball(table_entry(from, lane, i), acb_realref(vector + i));
            acb_mul_onei(vector + i, vector + i);
        }
        lane_of[columns++] = lane;
    }
    const bool usable =
        arb_mat_inv(inverse, transform, NUMBER_BITS) &&
        norm_of(transform) * norm_of(inverse) <= ldexp(1, (int)step->real->bits - SPARE_BITS);
    for (slong column = 0; usable && column < columns; column++)
        for (slong i = 0; i < n; i++)
            number_set_ball(table_entry(to, i, lane_of[column]), arb_mat_entry(inverse, column, i));
    arb_mat_clear(inverse);
    arb_mat_clear(transform);
    _acb_vec_clear(vector, n);
    return usable || FAIL(why,
                          "Newton's matrix is too ill-conditioned to split in %s; "
                          "use fewer conditions, or spread the nodes more evenly",
                          step->real->phrase);
}

bool step_shifts_derive(step_form *step, fault *why)
{
    acb_ptr shifts = _acb_vec_init(STEP_MAX_CONDITIONS);
    bool ok = find_shifts(shifts, step, why);
    table_init(&step->tables[TABLE_SHIFT], 1, 2 * step->shifts);
    table_init(&step->tables[TABLE_FROM_SHIFTED], 2 * step->shifts, step->unknowns);
    table_init(&step->tables[TABLE_TO_SHIFTED], step->unknowns, 2 * step->shifts);
    ok = ok && (step->unknowns == 0 || fill_transforms(step, shifts, why));
    _acb_vec_clear(shifts, STEP_MAX_CONDITIONS);
    return ok;
}
