#include "design/score.h"

#include <math.h>

#include "base/number.h"

enum { TERMS = SHAPE_MAX_CONDITIONS + 1, SETUP_BITS = 128 };

/* Where the error constant can vanish, each later term of the error counts this much less than the
 * one before, so that the search goes on to make the next one small. */
static const double LATER_TERM_WEIGHT = 1.0 / 256;

/* The search for the widest sector resolves what it lacks to this share, down to the least. */
static const double LACK_ACCURACY = 1e-4, LEAST_LACK = 1e-12;

void objective_init(objective *goal, const shape *form, design_aim aim, const fmpq_t degrees)
{
    const int conditions = (int)shape_conditions(form);
    /* Nodes that crowd together make another shape, and an ill-conditioned stepper. This is about
     * a third of the first Gauss node. */
    *goal = (objective){.form = *form,
                        .aim = aim,
                        .least_gap = 1.0 / (2 * conditions * (conditions + 1)),
                        .conditions = conditions,
                        .odd_nodes = (int)shape_odd_nodes(form)};
    arb_t x, weight;
    arb_init(x);
    arb_init(weight);
    for (int i = 0; i < conditions; i++) {
        arb_hypgeom_legendre_p_ui_root(x, weight, (ulong)conditions, (ulong)i, SETUP_BITS);
        goal->points[i] = (1 + ball_estimate(x)) / 2;
        goal->weights[i] = ball_estimate(weight) / 2;
    }
    arb_set_fmpq(x, degrees, SETUP_BITS);
    arb_div_ui(x, x, 360, SETUP_BITS);
    arb_tan_pi(x, x, SETUP_BITS);
    goal->tangent = fmpq_cmp_si(degrees, 90) == 0 ? 1 : ball_estimate(x);
    arb_clear(weight);
    arb_clear(x);
}

static bool are_apart(const objective *goal, const double *nodes)
{
    for (slong i = 0; i <= goal->form.inner; i++)
        if (!((i < goal->form.inner ? nodes[i] : 1) - (i > 0 ? nodes[i - 1] : 0) >=
              goal->least_gap))
            return false;
    return true;
}

/* The roots of M, each as often as it has conditions. */
static void list_roots(double *roots, const shape *form, const double *nodes)
{
    for (slong k = 0; k < form->at_start; k++)
        *roots++ = 0;
    for (slong i = 0; i < form->inner; i++)
        for (slong k = 0; k < form->conditions[i]; k++)
            *roots++ = nodes[i];
    for (slong k = 0; k < form->at_end; k++)
        *roots++ = 1;
}

/* The error constant is the integral of M over N!. If that vanishes, the next is that of x M. */
static double error_size(const objective *goal, const double *roots)
{
    double terms[SHAPE_MAX_CONDITIONS] = {0}, squares = 0;
    for (int i = 0; i < goal->conditions; i++) {
        terms[i] = goal->weights[i];
        for (int k = 0; k < goal->conditions; k++)
            terms[i] *= goal->points[i] - roots[k];
    }
    for (int power = 0; power <= goal->odd_nodes; power++) {
        double moment = 0;
        for (int i = 0; i < goal->conditions; i++) {
            moment += terms[i];
            terms[i] *= LATER_TERM_WEIGHT * (2 * goal->points[i] - 1);
        }
        squares += moment * moment;
    }
    return sqrt(squares);
}

/* growth[k] = M^(N-k)(x), which is the coefficient of z^k in P for x = 1, and in Q for x = 0. */
static void growth_at(double *growth, const double *roots, int count, double x)
{
    growth[0] = 1;
    for (int k = 0; k < count; k++) {
        const double distance = x - roots[k];
        growth[k + 1] = 0;
        for (int j = k + 1; j > 0; j--)
            growth[j] += distance * growth[j - 1];
    }
    double factorial = 1;
    for (int j = 1; j <= count; j++) {
        factorial *= j;
        growth[count - j] *= factorial;
    }
}

/* |Q(iy)|^2 - |P(iy)|^2 is twice the sum over odd j of (-1)^((j+1)/2) y^(2N+1-j) times the integral
 * of M M^(j). In this form the terms that the order removes are absent, and do not have to cancel.
 * `margin` gets it in powers of y^2, beside the sizes of its terms. */
static void margin_on_axis(plane_curve *margin, const objective *goal, const double *roots)
{
    const int count = goal->conditions, highest = count - 1 + count % 2;
    const int lowest = 2 * (int)goal->form.at_start + 1; /* the integrals below this vanish */
    *margin = (plane_curve){.degree = (highest - lowest) / 2};
    for (int i = 0; i < count; i++) {
        double growth[TERMS] = {0};
        growth_at(growth, roots, count, goal->points[i]);
        for (int k = 0, j = highest; j >= lowest; k++, j -= 2) {
            const double term = goal->weights[i] * growth[count] * growth[count - j];
            margin->x[k] += j % 4 == 1 ? -term : term;
            margin->y[k] += fabs(term);
        }
    }
}

/* P or Q along the ray whose angle from the negative axis has this half-angle tangent. */
static void along_ray(plane_curve *values, const objective *goal, const double *roots, double x,
                      double tangent)
{
    const double square = tangent * tangent;
    const double re = (square - 1) / (square + 1), im = 2 * tangent / (square + 1);
    double growth[TERMS] = {0}, power_re = 1, power_im = 0;
    growth_at(growth, roots, goal->conditions, x);
    values->degree = goal->conditions - (int)(x == 0 ? goal->form.at_start : goal->form.at_end);
    for (int k = 0; k <= values->degree; k++) {
        values->x[k] = growth[k] * power_re;
        values->y[k] = growth[k] * power_im;
        const double next_re = power_re * re - power_im * im;
        power_im = power_re * im + power_im * re;
        power_re = next_re;
    }
}

/* Adds sign |values|^2 / r, without its first term. */
static void add_squared_modulus(plane_curve *margin, const plane_curve *values, double sign)
{
    for (int j = 0; j <= values->degree; j++) {
        for (int k = j == 0; k <= values->degree; k++) {
            const double re = values->x[j] * values->x[k], im = values->y[j] * values->y[k];
            margin->x[j + k - 1] += sign * (re + im);
            margin->y[j + k - 1] += fabs(re) + fabs(im);
        }
    }
}

/* 0 if the sector is stable. Otherwise it is the number of poles inside, plus the depth, up to 1,
 * to which |Q|^2 - |P|^2 dips on the edge. It may stop at any value from `enough` up. */
static double instability(const objective *goal, const double *roots, double tangent, double enough)
{
    plane_curve denominator, margin;
    along_ray(&denominator, goal, roots, 0, tangent);
    double dip = 0;
    if (tangent < 1) {
        plane_curve numerator;
        along_ray(&numerator, goal, roots, 1, tangent);
        margin = (plane_curve){.degree = 2 * denominator.degree - 1};
        add_squared_modulus(&margin, &denominator, 1);
        add_squared_modulus(&margin, &numerator, -1);
        dip = curve_deepest_dip(&margin, enough);
    } else if (!goal->mirrored) { /* symmetric nodes give |R| = 1 on the whole axis */
        margin_on_axis(&margin, goal, roots);
        dip = curve_deepest_dip(&margin, enough);
    }
    if (dip >= enough)
        return dip;
    /* Along the edge, each root turns Q by minus the angle, and by pi more if it is inside. */
    const double turns = curve_turning(&denominator) + denominator.degree * 2 * atan(tangent);
    return dip + fabs(round(turns / M_PI));
}

static bool is_stable(const objective *goal, const double *roots, double tangent)
{
    return instability(goal, roots, tangent, LEAST_LACK * LEAST_LACK) == 0;
}

/* 1 less the half-angle tangent of the widest stable sector, if that is below `most`. */
static double lack_of_angle(const objective *goal, const double *roots, double most)
{
    double stable = most * (1 - LACK_ACCURACY), unstable = LEAST_LACK;
    if (stable < LEAST_LACK || !is_stable(goal, roots, 1 - stable))
        return INFINITY;
    while (stable > (1 + LACK_ACCURACY) * unstable) {
        const double middle = sqrt(stable * unstable);
        *(is_stable(goal, roots, 1 - middle) ? &stable : &unstable) = middle;
    }
    return stable;
}

double objective_score(const objective *goal, const double *nodes, double to_beat)
{
    if (!are_apart(goal, nodes))
        return INFINITY;
    double roots[SHAPE_MAX_CONDITIONS] = {0};
    list_roots(roots, &goal->form, nodes);
    const bool of_error = goal->aim == AIM_SMALL_ERROR;
    const double tangent = of_error ? goal->tangent : 0;
    if (to_beat > SCORE_UNSTABLE) {
        const double miss = instability(goal, roots, tangent, to_beat - SCORE_UNSTABLE);
        if (miss > 0)
            return SCORE_UNSTABLE + miss;
    }
    if (!of_error)
        return lack_of_angle(goal, roots, fmin(to_beat, SCORE_UNSTABLE));
    const double error = error_size(goal, roots);
    return to_beat > SCORE_UNSTABLE || error >= to_beat || is_stable(goal, roots, tangent)
               ? error
               : INFINITY;
}
