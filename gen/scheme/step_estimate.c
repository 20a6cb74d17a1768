#include "scheme/step_estimate.h"

#include <math.h>

#include "scheme/collocation.h"

/* Heuristic maxima are sought on this grid. */
enum { GRID = 64 };

/* Equally spaced nodes lean by 1, and their check point stands for nearly all of the error. Nodes
 * that lean by more than LEAST_LEAN spread the error over several gaps, of which the check sees
 * one. With the margin they are as accurate at a given tolerance. */
enum { LEAST_LEAN = 2, LEANING_MARGIN = 3 };

/* Newton's usual goal copes with this product of lean and gain. These were fitted on the stiff test
 * problems, with designed schemes of orders 6 to 16. */
enum { HARMLESS_LEAN = 16, MOST_STRICTNESS = 1024 };

static double size_at(const fmpq_poly_t poly, slong grid_index)
{
    fmpq_t x, value;
    fmpq_init(x);
    fmpq_init(value);
    fmpq_set_si(x, grid_index, GRID);
    fmpq_poly_evaluate_fmpq(value, poly, x);
    const double size = fabs(fmpq_get_d(value));
    fmpq_clear(value);
    fmpq_clear(x);
    return size;
}

/* Rounded up to eight bits. */
static void set_gain(number *gain, double value)
{
    int exponent = 0;
    const double mantissa = ceil(256 * frexp(value, &exponent));
    arb_set_d(gain->ball, ldexp(mantissa, exponent - 8));
    arf_get_fmpq(gain->rational, arb_midref(gain->ball));
    number_set_rational(gain, gain->rational);
}

/* The product of (1 - c)/c over the inner conditions: how much they crowd towards the start. What
 * Newton's method leaves of a stiff error at the end of one step grows by about this factor in the
 * next step's polynomial. It then spoils that step's estimate, and the guess for the one after. */
static double lean_of(const node_set *set)
{
    double lean = 1;
    for (const node *at = set->nodes; at < set->nodes + set->count; at++)
        for (slong k = 0; node_is_inner(at, set) && k < at->conditions; k++)
            lean *= 1 / ball_estimate(at->place.ball) - 1;
    return lean;
}

/* The defect is about C M(x). It leaves an error of C times the integral of M in a mild
 * component, and in a stiff one an error that goes as x M(x) and equals the filtered defect. */
void step_estimate_derive(step_form *step)
{
    const node_set *set = step->nodes;
    const fmpq_poly_struct *defect = set->polynomial;
    fmpq_poly_t error;
    fmpq_poly_init(error);
    fmpq_poly_integral(error, defect);
    double largest = size_at(error, GRID);
    slong best = 1;
    for (slong i = 1; i < GRID; i++) {
        largest = fmax(largest, size_at(error, i));
        if ((double)i * size_at(defect, i) > (double)best * size_at(defect, best))
            best = i;
    }
    fmpq_poly_clear(error);
    number_set_fraction(&step->check_point, best, GRID);
    const number *shift = step->tables[TABLE_SHIFT].entries;
    const double filter =
        step->shifts > 0 ? hypot(ball_estimate(shift->ball), ball_estimate(shift[1].ball)) : 1;
    const double lean = lean_of(set);
    /* Where the order is higher, the step's end is far more accurate than the estimate says. */
    const bool needs_margin = lean > LEAST_LEAN && collocation_order(set) == set->conditions;
    const double gain =
        fmax((needs_margin ? LEANING_MARGIN : 1) * filter * largest / size_at(defect, best),
             step->shifts > 0);
    set_gain(&step->check_gain, gain);
    /* The slope at 0 is known if the last step ended on a node, and tells nothing at a node. Close
     * to one it tells little, and a large gain would only magnify noise. */
    if (step->known == 0 && node_set_conditions_at(set, set->end) > 0)
        set_gain(&step->start_gain, fmin(filter * largest / size_at(defect, 0), gain));
    for (step->newton_strictness = 1; step->newton_strictness < MOST_STRICTNESS &&
                                      2.0 * step->newton_strictness * HARMLESS_LEAN <= lean * gain;)
        step->newton_strictness *= 2;
}
