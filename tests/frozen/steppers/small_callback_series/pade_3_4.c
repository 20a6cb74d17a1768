/* stepsmith emit pade:3,4 --name pade_3_4 -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * pade:3,4 has order 7 and is A-stable (alpha = 90 degrees).
 */

/* One step finds the polynomial u(x) = y(t + x h) that meets the equation at the nodes
 *     x = 0 (with 2 derivatives), 1 (with 3 derivatives)
 * The unknowns z are the Taylor coefficients of u - y(t) at each node above 0, and one block holds
 * them all for one state. With k the coefficients at node 0, and F the coefficients of f(t, u),
 *     D z + E k = h F.
 * D = T diag(shifts) T^-1 turns Newton's method into one solve with shift - h J for each real
 * eigenvalue or conjugate pair, and those solves share a block too.
 *
 * A table's row j is what input j adds to each lane. A comment gives a row's exact values where
 * its decimals are not exact; a row with none is exact as it stands, or irrational.
 */
#include "pade_3_4.h"

#include <stdint.h>

#define SMITH_BLOCK_SIZE 4
#define SMITH_JET_LANES 4
#define SMITH_JET_LEVELS 0, 1, 2, 3
#define SMITH_JET_DEPTH 4
#include "smith_jet.h"
#include "smith_newton.h"
#include "smith_shifted.h"

enum {
    ORDER = 7,
    UNKNOWNS = SMITH_JET_LANES,
    /* Conditions at node 0. */
    KNOWN = 3,
    CONDITIONS = KNOWN + UNKNOWNS,
    SHIFTS = 2,
    /* Taylor terms of the last step that make the first guess. */
    GUESS_TERMS = 4,
    /* Terms at the end of a step that the next one uses. */
    CARRIED_TERMS = 4,
    /* The values of u where the Jacobian is taken, and at the last node. */
    MIDDLE_LANE = 0,
    LAST_LANE = 0,
    /* Whether the last step's end gives the data at node 0. */
    CARRIES_START = 1
};

typedef smith_row table_row;

/* The outputs of a probe: u - y(t) and u' at the check point, u'(0), and u(1) - y(t). */
enum { CHECK_VALUE, CHECK_SLOPE, START_SLOPE, END_VALUE };

/* The factor by which the tables magnify rounding errors. */
static const smith_real AMPLIFICATION = 4;

/* The check point, and the errors that a unit defect there and at 0 stand for. */
static const smith_real CHECK_POINT = 0.5;
static const smith_real CHECK_GAIN = 2.3125;
static const smith_real START_GAIN = 0.0;

/* The Taylor coefficients of x - 1 at the nodes. */
static const table_row FROM_END[] = {
    {{0, 1, 0, 0}},
};

/* D */
static const table_row DERIVATIVE[] = {
    {{0, 0, 0, -140}},
    {{1, 0, 0, 80}},
    {{0, 2, 0, -40}},
    {{0, 0, 3, 16}},
};

/* E */
static const table_row DERIVATIVE_KNOWN[] = {
    {{0, 0, 0, 60}},
    {{0, 0, 0, 20}},
    {{0, 0, 0, 4}},
};

/* The eigenvalues of D, which are the poles of the stability function: real and imaginary parts. */
static const table_row SHIFT[] = {
    {{4.787193103128466, 1.56747641689520812, 3.212806896871534, 4.773087433276642}},
};

/* T^-1 */
static const table_row TO_SHIFTED[] = {
    {{-39.58119154703323, 88.702351654745347, 39.58119154703323, -12.854347882477916}},
    {{20.62982165247459, -31.507030028664344, -20.62982165247459, 0.3909069778460418}},
    {{-7.417367454949103, 10.9062664008979576, 7.417367454949103, 2.352121927231879}},
    {{2.34658322521088, -2.589947869787759, -1.3465832252108798, -1.0544710745403494}},
};

/* T */
static const table_row FROM_SHIFTED[] = {
    {{0.02733262507279223, 0.19066771273522315, 0.5659914101374619, 1}},
    {{0.03816399267738092, 0.13985515731956274, 0.18532325069067245, 0}},
    {{-0.03083116734684471, -0.06821873314338642, 0.2911514470053953, 1}},
    {{0.0064603580760280368, 0.16791574039939623, 0.4325474133646104, 0}},
};

/* How much an error in each unknown weighs in Newton's method. */
static const table_row INFLUENCE[] = {
    {{0.25, 0.0625, 0.00390625, 6.103515625e-5}},
};

/* z for u = x, x^2, ... */
static const table_row MONOMIAL[] = {
    {{1, 1, 0, 0}},
    {{1, 2, 1, 0}},
    {{1, 3, 3, 1}},
    {{1, 4, 6, 4}},
};

/* A probe, from z and from k. */
static const table_row PROBE[] = {
    {{0.5, 2.1875, 0, 1}},
    {{-0.171875, -0.59375, 0, 0}},
    {{0.046875, 0.125, 0, 0}},
    {{-0.0078125, -0.015625, 0, 0}},
};
static const table_row PROBE_KNOWN[] = {
    {{0.171875, -0.59375, 1, 0}},
    {{0.046875, -0.125, 0, 0}},
    {{0.0078125, -0.015625, 0, 0}},
};

/* The coefficients of (x - 1), (x - 1)^2, ... in u, from z and from k. */
static const table_row ENDING[] = {
    {{0, 0, 0, -35}},
    {{1, 0, 0, 20}},
    {{0, 1, 0, -10}},
    {{0, 0, 1, 4}},
};
static const table_row ENDING_KNOWN[] = {
    {{0, 0, 0, 15}},
    {{0, 0, 0, 5}},
    {{0, 0, 0, 1}},
};

/* The Chebyshev coefficients of (u(x) - y(t)) / x on [0, 1], from k and then from z. */
static const struct {
    smith_real coefficient[CONDITIONS];
} DENSE[] = {
    {{0.451171875, -0.5859375, 0.0732421875, 0.09765625, -0.029296875, -0.01171875, 0.0048828125}},
    {{0.0546875, -0.04296875, -0.048828125, 0.048828125, -0.0078125, -0.005859375, 0.001953125}},
    {{0.0068359375, -0.00390625, -0.00830078125, 0.005859375, 0.0009765625, -0.001953125,
      0.00048828125}},
    {{0.68359375, 0.6328125, -0.240234375, -0.15234375, 0.06640625, 0.01953125, -0.009765625}},
    {{-0.134765625, -0.046875, 0.1669921875, 0.0546875, -0.037109375, -0.0078125, 0.0048828125}},
    {{0.03125, 0.00390625, -0.044921875, -0.005859375, 0.015625, 0.001953125, -0.001953125}},
    {{-0.0048828125, 0, 0.00732421875, 0, -0.0029296875, 0, 0.00048828125}},
};

/* The arrays of the workspace for n states. */
#define STEP_ARRAYS(X, n) \
    X(smith_block, z, n)             /* the unknowns of the step on trial */ \
    X(smith_block, k, n)             /* the coefficients of x, x^2, ... at its start */ \
    X(smith_block, probe, n) \
    X(smith_block, taken_z, n)       /* the same for the last step taken */ \
    X(smith_block, taken_k, n) \
    X(smith_block, ending, n)        /* k for the next step, were its length `unit` */ \
    X(smith_block, u, n) \
    X(smith_block, slopes, n) \
    X(smith_block, residual, n) \
    X(smith_block, dense, (n) * (n)) /* factors with pivoting */ \
    SYSTEM_ARRAYS(X, n) \
    X(smith_real, y, n) \
    X(smith_real, y_before, n) \
    X(smith_real, y_end, n) \
    X(smith_real, peak, n)           /* the largest |y| so far */ \
    X(smith_real, point, n) \
    X(smith_real, f, n) \
    X(smith_real, slope, n) \
    X(smith_real, scratch, (n) + 3 * (size_t)MARGINS) \
    X(size_t, pivots, (n) * SMITH_PAIRS)

/* What the step keeps besides those arrays. */
typedef struct {
    smith_real unit;        /* 0 after a restart */
    smith_real taken_step;
    bool pivoted;           /* the factors are the dense ones */
} step_memory;

/* ---- The system, through its callbacks ---- */

enum { MARGINS = 0 };

#define SYSTEM_ARRAYS(X, n) \
    X(smith_real, jacobian, (n) * (n)) \
    X(smith_real, nudged_f, n) \
    X(smith_series, series_y, n) \
    X(smith_series, series_f, n)

#define DECLARE_ARRAY(type, name, count) type *name;

typedef struct {
    STEP_ARRAYS(DECLARE_ARRAY, 0)
    step_memory memory;
    smith_system system;
} step_work;

#define EACH_STATE(i, w) for (size_t i = 0; (i) < SIZE(w); (i)++)
#define EACH_ENTRY(e, w) for (size_t e = 0; (e) < ENTRIES(w); (e)++)
#define SIZE(w) ((w)->system.size)
#define ENTRIES(w) (SIZE(w) * SIZE(w))
#define ENTRY_ROW(w, e) ((e) / SIZE(w))
#define ENTRY_COLUMN(w, e) ((e) % SIZE(w))

static smith_status callback_status(int code)
{
    if (code == 0)
        return SMITH_OK;
    return code > 0 ? SMITH_NOT_FINITE : SMITH_STOPPED;
}

static void system_hold(smith_stepper *s)
{
    (void)s;
}

/* series_f from series_y. */
static smith_status system_series(const step_work *w, smith_series t)
{
    return callback_status(w->system.series(t, w->series_y, w->series_f, w->system.data));
}

static smith_status system_point(const step_work *w, smith_real t, const smith_real *y,
                                 smith_real *f)
{
    if (w->system.rhs != NULL)
        return callback_status(w->system.rhs(t, y, f, w->system.data));
    for (size_t i = 0; i < SIZE(w); i++)
        w->series_y[i] = (smith_series){1, {y[i]}};
    const smith_status status = system_series(w, (smith_series){1, {t}});
    for (size_t i = 0; i < SIZE(w); i++)
        f[i] = w->series_f[i].c[0];
    return status;
}

/* F from u, into the residual. */
static smith_status system_block(const step_work *w, const smith_block *times)
{
    smith_status status = SMITH_OK;
    for (int lane = 0; status == SMITH_OK && lane < UNKNOWNS; lane++) {
        if (smith_level[lane] > 0)
            continue;
        if (SMITH_JET_DEPTH == 1) {
            for (size_t i = 0; i < SIZE(w); i++)
                w->point[i] = smith_lane(&w->u[i], lane);
            status = system_point(w, smith_lane(times, lane), w->point, w->f);
            for (size_t i = 0; i < SIZE(w); i++)
                smith_lanes(&w->residual[i])[lane] = w->f[i];
        } else {
            const smith_series t = smith_jet_read(times, lane);
            for (size_t i = 0; i < SIZE(w); i++)
                w->series_y[i] = smith_jet_read(&w->u[i], lane);
            status = system_series(w, t);
            for (size_t i = 0; i < SIZE(w); i++)
                smith_jet_write(&w->residual[i], lane, &w->series_f[i], t.terms);
        }
    }
    return status;
}

/* Column j, exactly, as the first Taylor coefficient along y_j. */
static smith_status column_by_series(const step_work *w, smith_real t, size_t j)
{
    for (size_t i = 0; i < SIZE(w); i++)
        w->series_y[i] = (smith_series){2, {w->point[i], i == j ? 1 : 0}};
    const smith_status status = system_series(w, (smith_series){2, {t}});
    for (size_t i = 0; i < SIZE(w); i++)
        w->jacobian[i * SIZE(w) + j] = w->series_f[i].c[1];
    return status;
}

/* The nudge keeps the sign of y_j, and grows with its size, its motion and its past. */
static smith_status column_by_difference(const step_work *w, smith_real t, size_t j)
{
    const smith_real kept = w->point[j];
    smith_real size = fabs(kept) + fabs(smith_lane(&w->z[j], LAST_LANE));
    size = smith_larger(size, w->peak[j] * sqrt(SMITH_EPSILON));
    w->point[j] += copysign(sqrt(SMITH_EPSILON) * (size > SMITH_TINY ? size : 1), kept);
    const smith_real nudge = w->point[j] - kept;
    const smith_status status = system_point(w, t, w->point, w->nudged_f);
    w->point[j] = kept;
    for (size_t i = 0; i < SIZE(w); i++)
        w->jacobian[i * SIZE(w) + j] = (w->nudged_f[i] - w->f[i]) / nudge;
    return status;
}

/* The Jacobian at `point`. */
static smith_status system_jacobian(const step_work *w, smith_real t, smith_statistics *statistics)
{
    if (w->system.jacobian != NULL) {
        memset(w->jacobian, 0, ENTRIES(w) * sizeof *w->jacobian);
        return callback_status(w->system.jacobian(t, w->point, w->jacobian, w->system.data));
    }
    const bool exact = w->system.series != NULL;
    smith_status status = exact ? SMITH_OK : system_point(w, t, w->point, w->f);
    for (size_t j = 0; status == SMITH_OK && j < SIZE(w); j++)
        status = exact ? column_by_series(w, t, j) : column_by_difference(w, t, j);
    statistics->evaluations += (long)SIZE(w) + !exact;
    return status;
}

/* ---- Newton's method ---- */

enum { NODES = 1, MAX_FIXED_ITERATIONS = 100 };

/* The step on trial. */
typedef struct {
    smith_block times; /* the Taylor coefficients of t at the nodes */
    smith_real h;
} step_span;

/* Turns J into -h J. An entry that is not finite is dropped: it costs iterations, not accuracy. */
static bool scale_jacobian(step_work *w, smith_real h)
{
    smith_real total = 0;
    EACH_ENTRY (e, w) {
        const smith_real entry = -h * w->jacobian[e];
        w->jacobian[e] = isfinite(entry) ? entry : 0;
        total = smith_larger(total, fabs(w->jacobian[e]));
    }
    return 16 * total < 1 / SMITH_TINY;
}

/* Factors shift - h J, with J taken at one node of the present guess. */
static smith_status factor_shifted(smith_stepper *s, const step_span *span)
{
    step_work *w = s->work;
    const size_t n = SIZE(w);
    for (size_t i = 0; i < n; i++)
        w->point[i] = smith_lane(&w->u[i], MIDDLE_LANE);
    const smith_status status =
        system_jacobian(w, smith_lane(&span->times, MIDDLE_LANE), &s->statistics);
    s->statistics.jacobians++;
    if (status != SMITH_OK)
        return status;
    if (!scale_jacobian(w, span->h))
        return SMITH_SINGULAR;
    s->statistics.factorisations++;
    /* Unused lanes get a shift too, so that they stay finite. */
    smith_block shift = smith_vload(SHIFT);
    for (int l = 2 * SHIFTS; l < SMITH_LANES; l++)
        smith_lanes(&shift)[l] = SHIFT[0].lane[l % 2];
    memset(w->dense, 0, n * n * sizeof *w->dense);
    EACH_ENTRY (e, w)
        w->dense[ENTRY_ROW(w, e) * n + ENTRY_COLUMN(w, e)] = smith_creal(w->jacobian[e]);
    for (size_t i = 0; i < n; i++)
        w->dense[i * n + i] = smith_vadd(w->dense[i * n + i], shift);
    return smith_dense_factor(w->dense, w->pivots, n) ? SMITH_OK : SMITH_SINGULAR;
}

/* Solves the factored systems, in the residual. */
static void solve_shifted(step_work *w)
{
    smith_dense_solve(w->dense, w->pivots, SIZE(w), w->residual);
}

static smith_status factor_at(smith_stepper *s, const step_span *span)
{
    const smith_status status = factor_shifted(s, span);
    return status;
}

/* The reciprocal of the error allowed in a state that moves to this value. */
SMITH_INLINE smith_real error_weight(const step_work *w, const smith_tolerance *tolerance, size_t i,
                                     smith_real to)
{
    const smith_real allowed = smith_allowed(tolerance, i, smith_larger(fabs(w->y[i]), fabs(to)));
    return 1 / allowed;
}

/* Takes the slopes from the residual. */
SMITH_INLINE void subtract_slope(step_work *w)
{
    for (size_t i = 0; i < SIZE(w); i++)
        w->residual[i] = smith_vsub(w->residual[i], w->slopes[i]);
}

/* One iteration. It leaves the correction in the residual, and gives its weighted size. */
static smith_status iterate(smith_stepper *s, const step_span *span,
                            const smith_tolerance *tolerance, smith_real *size)
{
    step_work *w = s->work;
    const smith_status status = system_block(w, &span->times);
    s->statistics.evaluations += NODES;
    s->statistics.iterations++;
    if (status != SMITH_OK)
        return status;
    /* The residual is formed before T is applied, so T's conditioning costs no accuracy. */
    EACH_STATE (i, w) {
        w->slopes[i] = smith_vcombine(smith_vapply(DERIVATIVE, UNKNOWNS, &w->z[i]),
                                      DERIVATIVE_KNOWN, KNOWN, &w->k[i]);
        w->residual[i] = smith_vscale(span->h, w->residual[i]);
    }
    subtract_slope(w);
    EACH_STATE (i, w)
        w->residual[i] = smith_vapply(TO_SHIFTED, UNKNOWNS, &w->residual[i]);
    solve_shifted(w);
    smith_block squares = smith_vsplat(0);
    EACH_STATE (i, w) {
        const smith_block correction = smith_vapply(FROM_SHIFTED, 2 * SHIFTS, &w->residual[i]);
        w->residual[i] = correction;
        w->z[i] = smith_vadd(w->z[i], correction);
        w->u[i] = smith_voffset(w->y[i], w->z[i]);
        const smith_real weight = error_weight(w, tolerance, i, smith_lane(&w->u[i], LAST_LANE));
        const smith_block weighted = smith_vscale(weight, correction);
        squares = smith_vadd(squares, smith_vtimes(weighted, weighted));
    }
    *size = sqrt(smith_vtotal(smith_vtimes(squares, smith_vload(INFLUENCE))) / (smith_real)SIZE(w));
    return isnan(*size) ? SMITH_NOT_FINITE : SMITH_OK;
}

static smith_status solve_to_tolerance(smith_stepper *s, const step_span *span,
                                       const smith_tolerance *tolerance, smith_real *contraction)
{
    smith_newton newton = smith_newton_start(s->method, tolerance);
    smith_status status = factor_at(s, span);
    smith_verdict verdict = SMITH_ITERATE;
    while (status == SMITH_OK && verdict == SMITH_ITERATE) {
        smith_real size = 0;
        status = iterate(s, span, tolerance, &size);
        verdict = smith_newton_judge(&newton, size);
    }
    *contraction = newton.rate;
    return status == SMITH_OK && verdict == SMITH_GIVE_UP ? SMITH_NO_CONVERGENCE : status;
}

/* Whether every correction is lost in the rounding of its own state, or of those that drive it. */
static bool is_rounding_noise(step_work *w)
{
    EACH_STATE (i, w)
        w->f[i] = smith_larger(w->peak[i], fabs(smith_lane(&w->u[i], LAST_LANE)));
    memcpy(w->point, w->f, SIZE(w) * sizeof *w->f);
    EACH_ENTRY (e, w)
        w->f[ENTRY_ROW(w, e)] +=
            smith_smaller(fabs(w->jacobian[e]), 1) * w->point[ENTRY_COLUMN(w, e)];
    EACH_STATE (i, w)
        if (!(fabs(smith_lane(&w->residual[i], LAST_LANE)) <=
              1024 * AMPLIFICATION * SMITH_EPSILON * w->f[i]))
            return false;
    return true;
}

/* A fixed step cannot be shortened, so this persists, and takes a new Jacobian when it is slow. */
static smith_status solve_to_rounding(smith_stepper *s, const step_span *span)
{
    const smith_tolerance rounding = {.relative = SMITH_EPSILON,
                                      .absolute = SMITH_TINY * SMITH_TINY};
    smith_status status = factor_at(s, span);
    smith_real size = (smith_real)INFINITY;
    for (int count = 0; status == SMITH_OK && count < MAX_FIXED_ITERATIONS; count++) {
        const smith_real last_size = size;
        status = iterate(s, span, &rounding, &size);
        if (status != SMITH_OK || size <= 1 ||
            (count > 0 && size >= last_size && is_rounding_noise(s->work)))
            return status;
        if (4 * size > last_size && size * sqrt(SMITH_EPSILON) > 1)
            status = factor_at(s, span);
    }
    if (status != SMITH_OK)
        return status;
    return is_rounding_noise(s->work) ? SMITH_OK : SMITH_NO_CONVERGENCE;
}

/* ---- The start of a step ---- */

static bool is_finite_state(const smith_stepper *s)
{
    for (size_t i = 0; i < s->size; i++)
        if (!isfinite(s->y[i]))
            return false;
    return isfinite(s->t);
}

static smith_status restart_steps(smith_stepper *s)
{
    step_work *w = s->work;
    if (!is_finite_state(s))
        return SMITH_BAD_ARGUMENT;
    w->memory.unit = 0;
    memset(w->z, 0, SIZE(w) * sizeof *w->z);
    system_hold(s);
    smith_status status = system_point(w, s->t, w->y, w->slope);
    s->statistics.evaluations++;
    for (size_t i = 0; status == SMITH_OK && i < SIZE(w); i++) {
        w->peak[i] = smith_larger(w->peak[i], fabs(w->y[i]));
        if (!isfinite(w->slope[i]))
            status = SMITH_NOT_FINITE;
    }
    return status;
}

/* k from the equation itself: each coefficient of f gives the next of u. */
static smith_status expand_start(smith_stepper *s, smith_real h)
{
    step_work *w = s->work;
    smith_status status = SMITH_OK;
    if (w->memory.unit != 0) {
        status = system_point(w, s->t, w->y, w->slope);
        s->statistics.evaluations++;
    }
    EACH_STATE (i, w) {
        w->k[i] = smith_vsplat(0);
        smith_lanes(&w->k[i])[0] = h * w->slope[i];
    }
    for (int terms = 2; status == SMITH_OK && terms <= KNOWN; terms++) {
        EACH_STATE (i, w) {
            w->series_y[i] = (smith_series){terms, {w->y[i]}};
            for (int j = 1; j < terms; j++)
                w->series_y[i].c[j] = smith_lane(&w->k[i], j - 1);
        }
        status = system_series(w, (smith_series){terms, {s->t, h}});
        s->statistics.evaluations++;
        EACH_STATE (i, w)
            smith_lanes(&w->k[i])[terms - 1] = h * w->series_f[i].c[terms - 1] / (smith_real)terms;
    }
    return status;
}

/* k from the last step's polynomial, which unlike the equation does not magnify stiff errors. */
static void carry_start(step_work *w, smith_real h)
{
    const smith_real ratio = h / w->memory.unit;
    smith_row powers = {{ratio}};
    SMITH_UNROLL for (int l = 1; l < SMITH_LANES; l++)
        powers.lane[l] = l < CARRIED_TERMS ? powers.lane[l - 1] * ratio : 0;
    EACH_STATE (i, w)
        w->k[i] = smith_vtimes(w->ending[i], smith_vload(&powers));
}

static void guess_unknowns(step_work *w, bool extrapolate)
{
    EACH_STATE (i, w) {
        w->z[i] = extrapolate ? smith_vapply(MONOMIAL, GUESS_TERMS, &w->k[i]) : smith_vsplat(0);
        w->u[i] = smith_voffset(w->y[i], w->z[i]);
    }
}

/* ---- The step ---- */

/* The defects u' - h f at the check point and at 0 go through one factored matrix, as the real and
 * imaginary part, so that they stay bounded for stiff components. The first sees the error of the
 * dense output, stiff or not; the second sees a change in f before the first node. */
static smith_status estimate_error(smith_stepper *s, smith_real h,
                                   const smith_tolerance *tolerance, smith_real *error)
{
    step_work *w = s->work;
    EACH_STATE (i, w)
        w->point[i] = w->y[i] + smith_lane(&w->probe[i], CHECK_VALUE);
    const smith_status status = system_point(w, s->t + CHECK_POINT * h, w->point, w->f);
    s->statistics.evaluations++;
    if (status != SMITH_OK)
        return status;
    EACH_STATE (i, w) {
        const smith_real at_check = smith_lane(&w->probe[i], CHECK_SLOPE);
        const smith_real at_start = smith_lane(&w->probe[i], START_SLOPE) - smith_lane(&w->k[i], 0);
        w->slopes[i] = smith_vadd(smith_vscale(at_check, smith_cconstant(CHECK_GAIN, 0)),
                                  smith_vscale(at_start, smith_cconstant(0, START_GAIN)));
        w->residual[i] = smith_vscale(h * w->f[i], smith_cconstant(CHECK_GAIN, 0));
    }
    subtract_slope(w);
    if (UNKNOWNS > 0)
        solve_shifted(w);
    smith_block squares = smith_vsplat(0);
    EACH_STATE (i, w) {
        const smith_real weight = error_weight(w, tolerance, i, w->y_end[i]);
        const smith_block weighted = smith_vscale(weight, w->residual[i]);
        squares = smith_vadd(squares, smith_vtimes(weighted, weighted));
    }
    *error = sqrt((smith_lane(&squares, 0) + smith_lane(&squares, 1)) / (smith_real)SIZE(w));
    return isnan(*error) ? SMITH_NOT_FINITE : SMITH_OK;
}

static smith_status solve_unknowns(smith_stepper *s, const step_span *span,
                                   const smith_tolerance *tolerance, smith_trial *trial)
{
    step_work *w = s->work;
    const bool extrapolate = w->memory.unit != 0;
    guess_unknowns(w, extrapolate);
    if (tolerance != NULL)
        return solve_to_tolerance(s, span, tolerance, &trial->contraction);
    const smith_status status = solve_to_rounding(s, span);
    if (status == SMITH_OK || status == SMITH_STOPPED || !extrapolate)
        return status;
    guess_unknowns(w, false);
    return solve_to_rounding(s, span);
}

static smith_status attempt_step(smith_stepper *s, smith_real t_next,
                                 const smith_tolerance *tolerance, smith_trial *trial)
{
    step_work *w = s->work;
    const smith_real h = t_next - s->t;
    /* Measured from the end, no node can round to a time past it. */
    const step_span span = {smith_voffset(t_next, smith_vscale(h, smith_vload(FROM_END))), h};
    smith_status status = SMITH_OK;
    *trial = (smith_trial){.end = w->y_end};
    if (CARRIES_START && w->memory.unit != 0)
        carry_start(w, h);
    else
        status = expand_start(s, h);
    if (status == SMITH_OK && UNKNOWNS > 0)
        status = solve_unknowns(s, &span, tolerance, trial);
    if (status != SMITH_OK)
        return status;
    EACH_STATE (i, w) {
        w->probe[i] = smith_vcombine(smith_vapply(PROBE, UNKNOWNS, &w->z[i]), PROBE_KNOWN, KNOWN,
                                     &w->k[i]);
        w->y_end[i] = w->y[i] + smith_lane(&w->probe[i], END_VALUE);
        if (!isfinite(w->y_end[i]))
            return SMITH_NOT_FINITE;
    }
    return tolerance != NULL ? estimate_error(s, h, tolerance, &trial->error) : SMITH_OK;
}

static void accept_step(smith_stepper *s, smith_real t_next)
{
    step_work *w = s->work;
    EACH_STATE (i, w) {
        w->ending[i] = smith_vcombine(smith_vapply(ENDING, UNKNOWNS, &w->z[i]), ENDING_KNOWN, KNOWN,
                                      &w->k[i]);
        w->taken_z[i] = w->z[i];
        w->taken_k[i] = w->k[i];
        w->y_before[i] = w->y[i];
        w->y[i] = w->y_end[i];
        w->peak[i] = smith_larger(w->peak[i], fabs(w->y[i]));
    }
    w->memory.unit = t_next - s->t;
    w->memory.taken_step = w->memory.unit;
}

static void interpolate_step(const smith_stepper *s, smith_real t, smith_real *y)
{
    const step_work *w = s->work;
    const smith_real x = (t - s->t_before) / w->memory.taken_step;
    smith_real weight[CONDITIONS] = {0}, chebyshev = 1, previous = 2 * x - 1;
    for (int degree = 0; degree < CONDITIONS; degree++) {
        for (int j = 0; j < CONDITIONS; j++)
            weight[j] += DENSE[j].coefficient[degree] * chebyshev;
        const smith_real next = 2 * (2 * x - 1) * chebyshev - previous;
        previous = chebyshev;
        chebyshev = next;
    }
    EACH_STATE (i, w) {
        smith_real sum = 0;
        for (int j = 0; j < KNOWN; j++)
            sum += weight[j] * smith_lane(&w->taken_k[i], j);
        for (int j = 0; j < UNKNOWNS; j++)
            sum += weight[KNOWN + j] * smith_lane(&w->taken_z[i], j);
        y[i] = w->y_before[i] + x * sum;
    }
}

static const smith_method METHOD = {
    .scheme = "pade:3,4",
    .order = ORDER,
    .error_power = CONDITIONS + 1,
    .lanes = SMITH_WIDTH,
    .rounding = 4 * SMITH_EPSILON,
    .restart = restart_steps,
    .attempt = attempt_step,
    .accept = accept_step,
    .interpolate = interpolate_step,
};

/* No block is more strictly aligned, and nor is a pointer. */
enum { WORK_ALIGNMENT = 64 };

static unsigned char *aligned_up(unsigned char *address)
{
    return address + (WORK_ALIGNMENT - (uintptr_t)address % WORK_ALIGNMENT) % WORK_ALIGNMENT;
}

static void start_work(smith_stepper *s, step_work *w, size_t n, smith_real t)
{
    w->memory = (step_memory){0};
    memset(w->residual, 0, n * sizeof *w->residual);
    memset(w->peak, 0, n * sizeof *w->peak);
    *s = (smith_stepper){.method = &METHOD, .size = n, .t = t, .y = w->y, .t_before = t,
                         .slope = w->slope, .scratch = w->scratch, .work = w};
}

/* Each array is rounded up, so that the next is aligned. */
#define ARRAY_BYTES(type, count) ((sizeof(type) * (count) / WORK_ALIGNMENT + 1) * WORK_ALIGNMENT)
/* NOLINTNEXTLINE(bugprone-macro-parentheses): it continues a sum */
#define ADD_ARRAY_BYTES(type, name, count) +ARRAY_BYTES(type, count)
#define WORKSPACE_BYTES(n) \
    (sizeof(step_work) + 2 * (size_t)WORK_ALIGNMENT STEP_ARRAYS(ADD_ARRAY_BYTES, n))

#define PLACE_ARRAY(type, name, count) \
    w->name = (type *)(void *)next; \
    next += ARRAY_BYTES(type, count);

static step_work *lay_out(void *workspace, size_t n)
{
    step_work *w = (step_work *)(void *)aligned_up(workspace);
    unsigned char *next = aligned_up((unsigned char *)(w + 1));
    STEP_ARRAYS(PLACE_ARRAY, n)
    (void)next;
    return w;
}

size_t pade_3_4_workspace_size(size_t size)
{
    /* No array grows faster than the square of the size. */
    if (size == 0 || SIZE_MAX / size / size < WORKSPACE_BYTES((size_t)1))
        return 0;
    return WORKSPACE_BYTES(size);
}

smith_status pade_3_4_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system, smith_real t,
    const smith_real *y)
{
    if (s == NULL || workspace == NULL || system == NULL || y == NULL)
        return SMITH_BAD_ARGUMENT;
    const size_t needed = pade_3_4_workspace_size(system->size);
    const bool has_f = system->series != NULL;
    if (needed == 0 || !has_f || system->reduce != NULL || system->mass != NULL)
        return SMITH_BAD_ARGUMENT;
    if (bytes < needed)
        return SMITH_SMALL_WORKSPACE;
    step_work *w = lay_out(workspace, system->size);
    start_work(s, w, system->size, t);
    w->system = *system;
    memmove(s->y, y, s->size * sizeof *y);
    return is_finite_state(s) ? SMITH_OK : SMITH_BAD_ARGUMENT;
}
