/* stepsmith emit radau:3 --model it.ode --name it --real float -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * radau:3 has order 5 and is A-stable (alpha = 90 degrees).
 */

/* One step finds the polynomial u(x) = y(t + x h) that meets the equation at the nodes
 *     x = 0.155051..., 0.644949..., 1
 * The unknowns z are the Taylor coefficients of u - y(t) at each node above 0, and one block holds
 * them all for one state. With k the coefficients at node 0, and F the coefficients of f(t, u),
 *     M (D z + E k) = h F.
 * D = T diag(shifts) T^-1 turns Newton's method into one solve with shift - h J for each real
 * eigenvalue or conjugate pair, and those solves share a block too.
 *
 * A table's row j is what input j adds to each lane. A comment gives a row's exact values where
 * its decimals are not exact; a row with none is exact as it stands, or irrational.
 */
#include "it.h"

#include <stdint.h>

#define SMITH_BLOCK_SIZE 4
#define SMITH_JET_LANES 3
#define SMITH_JET_LEVELS 0, 0, 0
#define SMITH_JET_DEPTH 1
#include "smith_algebraic.h"
#include "smith_jet.h"
#include "smith_newton.h"
#include "smith_shifted.h"

enum {
    ORDER = 5,
    UNKNOWNS = SMITH_JET_LANES,
    /* Conditions at node 0. */
    KNOWN = 0,
    CONDITIONS = KNOWN + UNKNOWNS,
    SHIFTS = 2,
    /* Taylor terms of the last step that make the first guess. */
    GUESS_TERMS = 3,
    /* Terms at the end of a step that the next one uses. */
    CARRIED_TERMS = 3,
    /* The values of u where the Jacobian is taken, and at the last node. */
    MIDDLE_LANE = 1,
    LAST_LANE = 2,
    /* Whether the last step's end gives the data at node 0. */
    CARRIES_START = 1
};

typedef smith_row table_row;

/* The outputs of a probe: u - y(t) and u' at the check point, u'(0), and u(1) - y(t). */
enum { CHECK_VALUE, CHECK_SLOPE, START_SLOPE, END_VALUE };

/* The factor by which the tables magnify rounding errors. */
static const smith_real AMPLIFICATION = 4;

/* The check point, and the errors that a unit defect there and at 0 stand for. */
static const smith_real CHECK_POINT = 0.859375F;
static const smith_real CHECK_GAIN = 1.1640625F;
static const smith_real START_GAIN = 0.24707031F /* 0.2470703125 */;

/* The Taylor coefficients of x - 1 at the nodes. */
static const table_row FROM_END[] = {
    {{-0.84494897F, -0.355051F, 0}},
};

/* D */
static const table_row DERIVATIVE[] = {
    {{3.2247449F, -3.56784F, 5.531973F}},
    {{1.1678401F, 0.77525513F, -7.531973F}},
    {{-0.25319726F, 1.0531973F, 5}},
};

/* E */
static const table_row DERIVATIVE_KNOWN[] = {
    {{0}} /* this scheme has none */
};

/* The eigenvalues of D, which are the poles of the stability function: real and imaginary parts. */
static const table_row SHIFT[] = {
    {{3.6378343F, 0, 2.681083F, 3.0504302F}},
};

/* T^-1 */
static const table_row TO_SHIFTED[] = {
    {{4.1787186F, 0, -4.1787186F, -0.50287263F}},
    {{0.32768282F, 0, -0.32768282F, 2.5719269F}},
    {{0.52337645F, 0, 0.476623555F, -0.5960392F}},
};

/* T */
static const table_row FROM_SHIFTED[] = {
    {{0.09443876F, 0.25021312F, 1}},
    {{0, 0, 0}},
    {{-0.141255295F, 0.20412935F, 1}},
    {{-0.030029194F, 0.3829421F, 0}},
};

/* How much an error in each unknown weighs in Newton's method. */
static const table_row INFLUENCE[] = {
    {{0.5F, 0.5F, 0.5F}},
};

/* z for u = x, x^2, ... */
static const table_row MONOMIAL[] = {
    {{0.15505103F, 0.64494897F, 1}},
    {{0.02404082F, 0.41595918F, 1}},
    {{0.0037275539F, 0.26827245F, 1}},
};

/* A probe, from z and from k. */
static const table_row PROBE[] = {
    {{-0.4037495F, 0.5183585F, 10.048809F, 0}},
    {{0.75874523F, -3.4353507F, -1.38214273F, 0}},
    {{0.43262482F, 3.135254F, 0.33333333F, 1}},
};
static const table_row PROBE_KNOWN[] = {
    {{0}} /* this scheme has none */
};

/* The coefficients of (x - 1), (x - 1)^2, ... in u, from z and from k. */
static const table_row ENDING[] = {
    {{5.531973F, 21.112755F, 15.580782F}},
    {{-7.531973F, -16.446088F, -8.914115F}},
    {{5, 7.3333333F, 3.3333333F}},
};
static const table_row ENDING_KNOWN[] = {
    {{0}} /* this scheme has none */
};

/* The Chebyshev coefficients of (u(x) - y(t)) / x on [0, 1], from k and then from z. */
static const struct {
    smith_real coefficient[CONDITIONS];
} DENSE[] = {
    {{3.076807F, -5.0244047F, 1.9475978F}},
    {{0.42319306F, 0.6910714F, -1.1142644F}},
    {{0.25F, 0.33333333F, 0.41666667F}},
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
    X(smith_real, blur, n)           /* the error that rounding leaves */ \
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

/* ---- The model ---- */

enum { STATES = IT_STATES, HELD = 0, MARGINS = 0 };

const smith_real it_defaults[] = {
    0 /* there are none */
};

void it_start(const smith_real *parameters, smith_real t, smith_real *y)
{
    const smith_real *p = parameters != NULL ? parameters : it_defaults;
    (void)p, (void)t;
    y[0] = 1.0F; /* x */
    y[1] = 2.0F; /* z */
}

void it_aux(
    const smith_real *parameters, smith_real t, const smith_real *y, smith_real *aux)
{
    const smith_real *p = parameters != NULL ? parameters : it_defaults;
    (void)p, (void)t, (void)y, (void)aux;
}

void it_exact(const smith_real *parameters, smith_real t, smith_real *y)
{
    const smith_real *p = parameters != NULL ? parameters : it_defaults;
    (void)p, (void)t, (void)y;
}

/* What stays fixed until the next restart: values that depend on the parameters alone, and the
 * branch of each switching function. */
static void hold_values(const smith_real *p, smith_real t, const smith_real *y, smith_real *held)
{
    (void)p, (void)t, (void)y, (void)held;
}

/* Each margin turns negative where a held branch ends. */
static void branch_margins(const smith_real *p, const smith_real *held, smith_real t,
                           const smith_real *y, smith_real *margin)
{
    (void)p, (void)held, (void)t, (void)y, (void)margin;
}

/* f(t, y) */
static void rates_at_point(const smith_real *p, const smith_real *held, smith_real t,
                           const smith_real *restrict y, smith_real *restrict f)
{
    (void)p, (void)held, (void)t, (void)y;
    f[0] = y[1] - y[0]; /* x */
    f[1] = y[1] * (y[1] * y[1]) + y[1] - cos(t) - y[0]; /* z */
}

/* The model's events. Their data is the address of the pointer to the parameters. */
enum { EVENTS = 1 };
static const signed char EVENT_DIRECTIONS[] = {
    1,
};

static void event_values(smith_real t, const smith_real *y, smith_real *value, void *data)
{
    const smith_real *p = *(const smith_real **)data;
    (void)p, (void)t, (void)y;
    value[0] = t - 1.1F;
}

static int event_act(size_t event, smith_real t, smith_real *y, void *data)
{
    const smith_real *p = *(const smith_real **)data;
    (void)p, (void)t, (void)y;
    switch (event) {
    case 0:
        y[0] = y[0] + 1.0F; /* x */
        break;
    default:
        break;
    }
    return 0;
}

/* `work` holds SMITH_EVENT_WORK(EVENTS) reals. */
static smith_events model_events(const smith_real **parameters, smith_real *work)
{
    return (smith_events){EVENTS, event_values, event_act, EVENT_DIRECTIONS, parameters, work};
}

/* The Taylor coefficients of f at every node at once. */
static void rates_in_lanes(const smith_real *p, const smith_real *held, smith_block t,
                           const smith_block *restrict y, smith_block *restrict f)
{
    (void)p, (void)held, (void)t, (void)y;
    f[0] = smith_vsub(y[1], y[0]); /* x */
    const smith_block v1 = smith_vsub(smith_vadd(smith_vmul(y[1], smith_vmul(y[1], y[1])), y[1]),
        smith_vmap(cos, t));
    f[1] = smith_vsub(v1, y[0]); /* z */
}

/* The entries of df/dy that are not always zero. */
enum { JACOBIAN_ENTRIES = 4 };
static const unsigned short JACOBIAN_ROW[] = {
    0, 0, 1, 1,
};
static const unsigned short JACOBIAN_COLUMN[] = {
    0, 1, 0, 1,
};

static void jacobian_entries(const smith_real *p, const smith_real *held, smith_real t,
                             const smith_real *restrict y, smith_real *restrict jacobian)
{
    (void)p, (void)held, (void)t, (void)y;
    jacobian[0] = -1.0F; /* row x, column x */
    jacobian[1] = 1.0F; /* row x, column z */
    jacobian[2] = -1.0F; /* row z, column x */
    jacobian[3] = y[1] * y[1] + y[1] * (y[1] + y[1]) + 1.0F; /* row z, column z */
}

/* The entries of M that are not always zero. */
enum { MASS_COUNT = 1 };
static const unsigned short MASS_ROWS[] = {
    0,
};
static const unsigned short MASS_COLUMNS[] = {
    0,
};

static void mass_entries(const smith_real *p, smith_real *mass)
{
    (void)p;
    mass[0] = 2.0F; /* row x, column x */
}

/* LU of shift M + a, where a is -h times those entries, with diagonal pivots in an order chosen
 * for little fill. Those that show a bad pivot come first in lu. An entry of U that elimination
 * never touches stays real, and is read from a. */
enum { FACTORS = 3, WATCHED_FACTORS = 1 };

static void sparse_factor(smith_block shift, const smith_real *restrict mass,
                          const smith_real *restrict a, smith_block *restrict lu)
{
    smith_block sum;
    (void)a, (void)mass;
    /* Row 0 */
    sum = smith_caddreal(smith_cscale(mass[0], shift), a[0]);
    lu[1] = smith_cinverse(sum);
    /* Row 1 */
    lu[0] = smith_cscale(a[2], lu[1]);
    sum = smith_creal(a[3]);
    sum = smith_csubscale(sum, a[1], lu[0]);
    lu[2] = smith_cinverse(sum);
}

static void sparse_solve(const smith_real *restrict a, const smith_block *restrict lu,
                         smith_block *restrict x)
{
    (void)a;
    x[1] = smith_csubmul(x[1], lu[0], x[0]);
    x[1] = smith_cmul(lu[2], x[1]);
    x[0] = smith_csubscale(x[0], a[1], x[1]);
    x[0] = smith_cmul(lu[1], x[0]);
}

#define SYSTEM_ARRAYS(X, n) \
    X(smith_block, sparse, FACTORS) \
    X(smith_real, mass, MASS_COUNT) \
    X(smith_real, event_work, SMITH_EVENT_WORK(EVENTS)) \
    X(smith_real, jacobian, JACOBIAN_ENTRIES) \
    X(smith_real, held, HELD + 1)

#define DECLARE_ARRAY(type, name, count) type name[count];

typedef struct {
    STEP_ARRAYS(DECLARE_ARRAY, (size_t)STATES)
    step_memory memory;
    const smith_real *parameters;
} step_work;

/* Unrolled, a model this small stays in registers. */
#define EACH_STATE(i, w) SMITH_UNROLL for (size_t i = 0; (i) < SIZE(w); (i)++)
#define EACH_ENTRY(e, w) SMITH_UNROLL for (size_t e = 0; (e) < ENTRIES(w); (e)++)
#define SIZE(w) ((size_t)STATES)
#define ENTRIES(w) ((size_t)JACOBIAN_ENTRIES)
#define ENTRY_ROW(w, e) ((size_t)JACOBIAN_ROW[e])
#define ENTRY_COLUMN(w, e) ((size_t)JACOBIAN_COLUMN[e])
#define HAS_MASS(w) true
#define MASS_ENTRIES(w) ((size_t)MASS_COUNT)
#define MASS_ROW(w, e) ((size_t)MASS_ROWS[e])
#define MASS_COLUMN(w, e) ((size_t)MASS_COLUMNS[e])
#define MASS(w, e) ((w)->mass[e])

static void system_hold(smith_stepper *s)
{
    step_work *w = s->work;
    hold_values(w->parameters, s->t, w->y, w->held);
    mass_entries(w->parameters, w->mass);
}

static void system_margins(const smith_stepper *s, smith_real t, const smith_real *y,
                           smith_real *margins)
{
    step_work *w = s->work;
    branch_margins(w->parameters, w->held, t, y, margins);
}

static smith_status system_point(step_work *w, smith_real t, const smith_real *y,
                                 smith_real *f)
{
    rates_at_point(w->parameters, w->held, t, y, f);
    return SMITH_OK;
}

/* F from u, into the residual. */
static smith_status system_block(step_work *w, const smith_block *times)
{
    rates_in_lanes(w->parameters, w->held, *times, w->u, w->residual);
    return SMITH_OK;
}

/* The Jacobian at `point`. */
static smith_status system_jacobian(step_work *w, smith_real t, smith_statistics *statistics)
{
    (void)statistics;
    jacobian_entries(w->parameters, w->held, t, w->point, w->jacobian);
    return SMITH_OK;
}

/* ---- Newton's method ---- */

enum { NODES = 3, MAX_FIXED_ITERATIONS = 100 };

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
    sparse_factor(shift, w->mass, w->jacobian, w->sparse);
    w->memory.pivoted = !smith_pivots_are_safe(w->sparse, WATCHED_FACTORS);
    if (!w->memory.pivoted)
        return SMITH_OK;
    s->statistics.pivoted++;
    memset(w->dense, 0, n * n * sizeof *w->dense);
    EACH_ENTRY (e, w)
        w->dense[ENTRY_ROW(w, e) * n + ENTRY_COLUMN(w, e)] = smith_creal(w->jacobian[e]);
    for (size_t e = 0; HAS_MASS(w) && e < MASS_ENTRIES(w); e++) {
        smith_block *entry = &w->dense[MASS_ROW(w, e) * n + MASS_COLUMN(w, e)];
        *entry = smith_vadd(*entry, smith_vscale(MASS(w, e), shift));
    }
    for (size_t i = 0; !HAS_MASS(w) && i < n; i++)
        w->dense[i * n + i] = smith_vadd(w->dense[i * n + i], shift);
    return smith_dense_factor(w->dense, w->pivots, n) ? SMITH_OK : SMITH_SINGULAR;
}

/* Solves the factored systems, in the residual. */
static void solve_shifted(step_work *w)
{
    if (!w->memory.pivoted)
        sparse_solve(w->jacobian, w->sparse, w->residual);
    else
        smith_dense_solve(w->dense, w->pivots, SIZE(w), w->residual);
}

/* Rounding in the other states blurs an algebraic unknown however short the step is, so no finer
 * tolerance can be asked of it. The lanes try the equations' errors with different signs. */
static void estimate_blur(step_work *w)
{
    static const smith_real MARGIN = 256 * SMITH_EPSILON;
    memset(w->blur, 0, SIZE(w) * sizeof *w->blur);
    EACH_ENTRY (e, w)
        w->blur[ENTRY_ROW(w, e)] += fabs(w->jacobian[e] * w->point[ENTRY_COLUMN(w, e)]);
    EACH_STATE (i, w)
        for (int l = 0; l < SMITH_LANES; l++)
            smith_lanes(&w->residual[i])[l] = (i >> l % 4) % 2 == 0 ? w->blur[i] : -w->blur[i];
    solve_shifted(w);
    EACH_STATE (i, w) {
        smith_real sum = 0;
        for (int l = 0; l < SMITH_LANES; l++)
            sum += fabs(smith_lane(&w->residual[i], l));
        w->blur[i] = isfinite(sum) ? MARGIN * sum / SMITH_LANES : 0;
    }
}

static smith_status factor_at(smith_stepper *s, const step_span *span)
{
    const smith_status status = factor_shifted(s, span);
    step_work *w = s->work;
    if (status == SMITH_OK && HAS_MASS(w))
        estimate_blur(w);
    return status;
}

/* The reciprocal of the error allowed in a state that moves to this value. */
SMITH_INLINE smith_real error_weight(const step_work *w, const smith_tolerance *tolerance, size_t i,
                                     smith_real to)
{
    const smith_real allowed = smith_allowed(tolerance, i, smith_larger(fabs(w->y[i]), fabs(to)));
    if (HAS_MASS(w))
        return 1 / smith_larger(allowed, w->blur[i]);
    return 1 / allowed;
}

/* Takes M times the slopes from the residual. */
SMITH_INLINE void subtract_slope(step_work *w)
{
    for (size_t e = 0; HAS_MASS(w) && e < MASS_ENTRIES(w); e++) {
        smith_block *row = &w->residual[MASS_ROW(w, e)];
        *row = smith_vsub(*row, smith_vscale(MASS(w, e), w->slopes[MASS_COLUMN(w, e)]));
    }
    for (size_t i = 0; !HAS_MASS(w) && i < SIZE(w); i++)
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

static smith_status evaluate_start(void *stepper, const smith_real *y, smith_real *f,
                                   smith_real *matrix)
{
    smith_stepper *s = stepper;
    step_work *w = s->work;
    smith_status status = system_point(w, s->t, y, f);
    s->statistics.evaluations++;
    if (status != SMITH_OK || matrix == NULL)
        return status;
    memcpy(w->point, y, SIZE(w) * sizeof *y);
    status = system_jacobian(w, s->t, &s->statistics);
    s->statistics.jacobians++;
    EACH_ENTRY (e, w) /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): the size is not 0 */
        matrix[ENTRY_ROW(w, e) * SIZE(w) + ENTRY_COLUMN(w, e)] = w->jacobian[e];
    return status;
}

/* A block has at least four lanes, so two idle arrays give the room that this needs. */
static smith_status solve_algebraic(smith_stepper *s)
{
    step_work *w = s->work;
    const smith_algebraic start = {SIZE(w), evaluate_start, s, smith_lanes(w->dense),
                                   smith_lanes(w->u)};
    memset(start.matrices, 0, SIZE(w) * SIZE(w) * sizeof *start.matrices);
    for (size_t e = 0; e < MASS_ENTRIES(w); e++)
        start.matrices[MASS_ROW(w, e) * SIZE(w) + MASS_COLUMN(w, e)] = MASS(w, e);
    return smith_make_consistent(&start, w->y, w->slope);
}

/* The algebraic unknowns may move to other branches, and must then be found again. */
static smith_status make_consistent(smith_stepper *s)
{
    enum { MAX_ROUNDS = 16 };
    for (int rounds = 0; rounds < MAX_ROUNDS; rounds++) {
        const smith_status status = solve_algebraic(s);
        if (status != SMITH_OK || !smith_has_left_branch(s))
            return status;
        system_hold(s);
    }
    return SMITH_INCONSISTENT;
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
    if (status == SMITH_OK && HAS_MASS(w))
        status = make_consistent(s);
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
    .scheme = "radau:3",
    .order = ORDER,
    .error_power = CONDITIONS + 1,
    .lanes = SMITH_WIDTH,
    .rounding = 4 * SMITH_EPSILON,
    .restart = restart_steps,
    .attempt = attempt_step,
    .accept = accept_step,
    .interpolate = interpolate_step,
    .margin_count = MARGINS,
    .margins = system_margins,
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

_Static_assert(sizeof(step_work) + WORK_ALIGNMENT <= IT_WORKSPACE_BYTES,
               "the header's bound on the workspace must hold on this target");

smith_status it_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_real *parameters, smith_real t,
    const smith_real *y)
{
    if (s == NULL || workspace == NULL)
        return SMITH_BAD_ARGUMENT;
    if (bytes < sizeof(step_work) + WORK_ALIGNMENT)
        return SMITH_SMALL_WORKSPACE;
    step_work *w = (step_work *)(void *)aligned_up(workspace);
    start_work(s, w, STATES, t);
    w->parameters = parameters != NULL ? parameters : it_defaults;
    s->events = model_events(&w->parameters, w->event_work);
    if (y != NULL)
        memmove(s->y, y, STATES * sizeof *y);
    else
        it_start(parameters, t, s->y);
    return is_finite_state(s) ? SMITH_OK : SMITH_BAD_ARGUMENT;
}
