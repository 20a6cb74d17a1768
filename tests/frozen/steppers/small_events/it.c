/* stepsmith emit hermite:s=3,p=1 --model it.ode --name it -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * hermite:s=3,p=1 has order 6 and is A(alpha)-stable with alpha = 79.443283 degrees.
 */

/* One step finds the polynomial u(x) = y(t + x h) that meets the equation at the nodes
 *     x = 1/3 (with 1 derivative), 2/3 (with 1 derivative), 1 (with 1 derivative)
 * The unknowns z are the Taylor coefficients of u - y(t) at each node above 0, and one block holds
 * them all for one state. With k the coefficients at node 0, and F the coefficients of f(t, u),
 *     D z + E k = h F.
 * D = T diag(shifts) T^-1 turns Newton's method into one solve with shift - h J for each real
 * eigenvalue or conjugate pair, and those solves share a block too.
 *
 * A table's row j is what input j adds to each lane. A comment gives a row's exact values where
 * its decimals are not exact; a row with none is exact as it stands, or irrational.
 */
#include "it.h"

#include <stdint.h>

#define SMITH_BLOCK_SIZE 6
#define SMITH_JET_LANES 6
#define SMITH_JET_LEVELS 0, 1, 0, 1, 0, 1
#define SMITH_JET_DEPTH 2
#include "smith_jet.h"
#include "smith_newton.h"
#include "smith_shifted.h"

enum {
    ORDER = 6,
    UNKNOWNS = SMITH_JET_LANES,
    /* Conditions at node 0. */
    KNOWN = 0,
    CONDITIONS = KNOWN + UNKNOWNS,
    SHIFTS = 3,
    /* Taylor terms of the last step that make the first guess. */
    GUESS_TERMS = 4,
    /* Terms at the end of a step that the next one uses. */
    CARRIED_TERMS = 4,
    /* The values of u where the Jacobian is taken, and at the last node. */
    MIDDLE_LANE = 2,
    LAST_LANE = 4,
    /* Whether the last step's end gives the data at node 0. */
    CARRIES_START = 1
};

typedef smith_row table_row;

/* The outputs of a probe: u - y(t) and u' at the check point, u'(0), and u(1) - y(t). */
enum { CHECK_VALUE, CHECK_SLOPE, START_SLOPE, END_VALUE };

/* The factor by which the tables magnify rounding errors. */
static const smith_real AMPLIFICATION = 128;

/* The check point, and the errors that a unit defect there and at 0 stand for. */
static const smith_real CHECK_POINT = 0.078125;
static const smith_real CHECK_GAIN = 1.0;
static const smith_real START_GAIN = 0.30859375;

/* The Taylor coefficients of x - 1 at the nodes. */
static const table_row FROM_END[] = {
    /* -2/3, 1, -1/3, 1, 0, 1 */
    {{-0.66666666666666667, 1, -0.3333333333333333, 1, 0, 1}},
};

/* D */
static const table_row DERIVATIVE[] = {
    {{0, -67.5, 0, 27, 0, 67.5}},
    {{1, -12, 0, 3, 0, 9}},
    {{0, 54, 0, -40.5, 0, 54}},
    {{0, -12, 1, 3, 0, 36}},
    {{0, 11.5, 0, 13, 0, -123.5}},
    {{0, -1, 0, -1, 1, 20}},
};

/* E */
static const table_row DERIVATIVE_KNOWN[] = {
    {{0}} /* this scheme has none */
};

/* The eigenvalues of D, which are the poles of the stability function: real and imaginary parts. */
static const table_row SHIFT[] = {
    {{3.8201162023822953, 1.2903936009485282, 2.541424376400871, 3.8619646431069114,
      -0.8615405787831665, 6.419851344040726}},
};

/* T^-1 */
static const table_row TO_SHIFTED[] = {
    {{57.5079456054936, -203.7874488110138, -67.88859586936756, 60.670150512319463,
      -7.414138444178451, 16.998546161132709}},
    {{8.596783033227507, -38.15878904623527, -10.152808320629849, 13.006800744254805,
      -0.04457284018088863, 3.0253701636865194}},
    {{-4.447697504234894, 90.26620907441492, 10.938259886186985, -43.77992689463469,
      0.92645963436221216, -12.288198355277044}},
    {{23.31794961670531, -80.89636754321184, -26.068443728778488, 22.340722622551055,
      -2.6585593805349562, 4.193419965587093}},
    {{-51.01207681871055, 151.89467150406558, 54.671118762316081, -30.002116897886049,
      5.060903292594841, -4.896592497165017}},
    {{6.4200188113249944, -16.23407684424063, -5.752685771230907, 2.470589362112117,
      -0.5032314330470561, 0.4258895262828275}},
};

/* T */
static const table_row FROM_SHIFTED[] = {
    {{0.007303209117082199, 0.051079007967943467, 0.05051574995905366, 0.25437402759479154,
      0.2349625666067501, 1}},
    {{0.017963434159432315, 0.059198391571803157, 0.047580825459445965, 0.11657908176607483,
      0.07936779311129728, 0}},
    {{-0.036363482792650094, -0.15486997793932218, -0.060168956988790568, 0.12010150042309757,
      0.11890478600387182, 1}},
    {{-0.016171804283791485, 0.09933506722822952, 0.07069364420627802, 0.4120329351457749,
      0.18068846891815352, 0}},
    {{-0.02053401927728859, 1, 0.10401355179011127, -0.39601271538665296, -0.07348738942022607,
      -0.22863371702660953}},
    {{0.15301119239449924, 0, -0.047727089515947504, -0.6266327159329901, -0.045475521066695124,
      0.5109571224797492}},
};

/* How much an error in each unknown weighs in Newton's method. */
static const table_row INFLUENCE[] = {
    {{0.25, 0.25, 0.25, 0.25, 0.25, 0.25}},
};

/* z for u = x, x^2, ... */
static const table_row MONOMIAL[] = {
    /* 1/3, 1, 2/3, 1, 1, 1 */
    {{0.3333333333333333, 1, 0.66666666666666667, 1, 1, 1}},
    /* 1/9, 2/3, 4/9, 4/3, 1, 2 */
    {{0.1111111111111111, 0.66666666666666667, 0.4444444444444444, 1.3333333333333333, 1, 2}},
    /* 1/27, 1/3, 8/27, 4/3, 1, 3 */
    {{0.037037037037037037, 0.3333333333333333, 0.2962962962962963, 1.3333333333333333, 1, 3}},
    /* 1/81, 4/27, 16/81, 32/27, 1, 4 */
    {{0.012345679012345679, 0.14814814814814815, 0.19753086419753086, 1.1851851851851852, 1, 4}},
};

/* A probe, from z and from k. */
static const table_row PROBE[] = {
    /* -102010200255/137438953472, 3237101847/1073741824, -27, 0 */
    {{-0.7422218932697433, 3.014786026440561, -27, 0}},
    /* -98009800245/274877906944, -2537466867/2147483648, -9, 0 */
    {{-0.3565575761786022, -1.181600087787956, -9, 0}},
    /* 271923658335/274877906944, 4242632121/2147483648, 27, 0 */
    {{0.9892525061695778, 1.9756295350380242, 27, 0}},
    /* -42499824885/137438953472, -363459411/1073741824, -9, 0 */
    {{-0.309226924473478, -0.3384979544207454, -9, 0}},
    /* 50126433315/137438953472, 229658149/1073741824, 11, 1 */
    {{0.364717804150132, 0.21388581860810518, 11, 1}},
    /* -9044218855/274877906944, -33936273/2147483648, -1, 0 */
    {{-0.03290267652118928, -0.015802808571606874, -1, 0}},
};
static const table_row PROBE_KNOWN[] = {
    {{0}} /* this scheme has none */
};

/* The coefficients of (x - 1), (x - 1)^2, ... in u, from z and from k. */
static const table_row ENDING[] = {
    {{0, 33.75, 276.75, 789.75}},
    {{0, 4.5, 38.25, 114.75}},
    {{0, 27, 27, -182.25}},
    {{0, 18, 126, 310.5}},
    {{0, -61.75, -312.75, -636.75}},
    {{1, 10, 38.25, 69.75}},
};
static const table_row ENDING_KNOWN[] = {
    {{0}} /* this scheme has none */
};

/* The Chebyshev coefficients of (u(x) - y(t)) / x on [0, 1], from k and then from z. */
static const struct {
    smith_real coefficient[CONDITIONS];
} DENSE[] = {
    {{-3.48046875, 7.330078125, -7.171875, 5.4580078125, -2.84765625, 0.7119140625}},
    {{-1.6611328125, 3.0498046875, -2.28515625, 1.33154296875, -0.5537109375, 0.11865234375}},
    {{5.1416015625, -8.5166015625, 6.22265625, -4.62744140625, 2.1357421875, -0.35595703125}},
    {{-1.529296875, 2.865234375, -2.1796875, 1.3974609375, -0.791015625, 0.2373046875}},
    {{2.09765625, -2.978515625, 2.953125, -1.6259765625, 0.94921875, -0.3955078125}},
    {{-0.1748046875, 0.2978515625, -0.24609375, 0.16259765625, -0.0791015625, 0.03955078125}},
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

/* ---- The model ---- */

enum { STATES = IT_STATES, HELD = 2, MARGINS = 1 };

const smith_real it_defaults[] = {
    9.81, /* g */
};

void it_start(const smith_real *parameters, smith_real t, smith_real *y)
{
    const smith_real *p = parameters != NULL ? parameters : it_defaults;
    (void)p, (void)t;
    y[0] = 1.0; /* h */
    y[1] = 0.0; /* v */
    y[2] = 0.0; /* q */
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
    held[0] = -p[0];
    held[1] = (t - 0.7 >= 0 ? (smith_real)1 : 0);
}

/* Each margin turns negative where a held branch ends. */
static void branch_margins(const smith_real *p, const smith_real *held, smith_real t,
                           const smith_real *y, smith_real *margin)
{
    (void)p, (void)held, (void)t, (void)y, (void)margin;
    const smith_real v1 = t - 0.7;
    margin[0] = (held[1] != 0 ? v1 : -v1);
}

/* f(t, y) */
static void rates_at_point(const smith_real *p, const smith_real *held, smith_real t,
                           const smith_real *restrict y, smith_real *restrict f)
{
    (void)p, (void)held, (void)t, (void)y;
    f[0] = y[1]; /* h */
    f[1] = held[0]; /* v */
    const smith_real v1 = smith_shared(20.0 * (t - 1.3));
    f[2] = held[1] - y[2] + exp(-(v1 * v1)); /* q */
}

/* The model's events. Their data is the address of the pointer to the parameters. */
enum { EVENTS = 1 };
static const signed char EVENT_DIRECTIONS[] = {
    -1,
};

static void event_values(smith_real t, const smith_real *y, smith_real *value, void *data)
{
    const smith_real *p = *(const smith_real **)data;
    (void)p, (void)t, (void)y;
    value[0] = y[0];
}

static int event_act(size_t event, smith_real t, smith_real *y, void *data)
{
    const smith_real *p = *(const smith_real **)data;
    (void)p, (void)t, (void)y;
    switch (event) {
    case 0:
        y[1] = -(0.9 * y[1]); /* v */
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

/* A long step could leap a smooth pulse unawares. Each pace is about the reciprocal of the time
 * until the argument of an exp, tanh, cosh or erf reaches zero. */
static smith_real pulse_pace(const smith_real *p, smith_real t, smith_real direction)
{
    enum { PULSES = 1 };
    smith_real pace[PULSES], fastest = 0;
    (void)p, (void)t;
    const smith_real v1 = 20.0 * (t - 1.3);
    const smith_real v2 = v1 * v1;
    const smith_real v3 = 20.0 * v1;
    pace[0] = -(v2 * (v3 + v3) / (v2 * v2 + 4.0));
    for (size_t i = 0; i < PULSES; i++)
        if (isfinite(pace[i]))
            fastest = smith_larger(direction * pace[i], fastest);
    return fastest;
}

/* While none of these states and parameters is negative, each of these states has a rate of 0 or
 * more wherever it is zero. So a negative value is an error, and one that could grow. */
static const bool POSITIVE_STATES[STATES] = {
    0, 0, 1,
};

static bool stay_positive(const smith_real *p, const smith_real *y)
{
    (void)p;
    for (size_t i = 0; i < STATES; i++)
        if (POSITIVE_STATES[i] && y[i] < 0)
            return false;
    return true;
}

/* The Taylor coefficients of f at every node at once. */
static void rates_in_lanes(const smith_real *p, const smith_real *held, smith_block t,
                           const smith_block *restrict y, smith_block *restrict f)
{
    (void)p, (void)held, (void)t, (void)y;
    f[0] = y[1]; /* h */
    f[1] = smith_vconstant(held[0]); /* v */
    const smith_block v1 = smith_vshared(smith_vscale(20.0, smith_voffset(-1.3, t)));
    f[2] = smith_vadd(smith_vsub(smith_vconstant(held[1]), y[2]), smith_vmap_series(smith_exp,
        smith_vneg(smith_vmul(v1, v1)))); /* q */
}

/* The entries of df/dy that are not always zero. */
enum { JACOBIAN_ENTRIES = 2 };
static const unsigned short JACOBIAN_ROW[] = {
    0, 2,
};
static const unsigned short JACOBIAN_COLUMN[] = {
    1, 2,
};

static void jacobian_entries(const smith_real *p, const smith_real *held, smith_real t,
                             const smith_real *restrict y, smith_real *restrict jacobian)
{
    (void)p, (void)held, (void)t, (void)y;
    jacobian[0] = 1.0; /* row h, column v */
    jacobian[1] = -1.0; /* row q, column q */
}

/* LU of shift + a, where a is -h times those entries, with diagonal pivots in an order chosen
 * for little fill. Those that show a bad pivot come first in lu. An entry of U that elimination
 * never touches stays real, and is read from a. */
enum { FACTORS = 3, WATCHED_FACTORS = 3 };

static void sparse_factor(smith_block shift, const smith_real *restrict a, smith_block *restrict lu)
{
    smith_block sum;
    (void)a;
    /* Row 0 */
    sum = shift;
    lu[0] = smith_cinverse(sum);
    /* Row 1 */
    sum = shift;
    lu[1] = smith_cinverse(sum);
    /* Row 2 */
    sum = smith_caddreal(shift, a[1]);
    lu[2] = smith_cinverse(sum);
}

static void sparse_solve(const smith_real *restrict a, const smith_block *restrict lu,
                         smith_block *restrict x)
{
    (void)a;
    x[2] = smith_cmul(lu[2], x[2]);
    x[1] = smith_cmul(lu[1], x[1]);
    x[0] = smith_csubscale(x[0], a[0], x[1]);
    x[0] = smith_cmul(lu[0], x[0]);
}

#define SYSTEM_ARRAYS(X, n) \
    X(smith_block, sparse, FACTORS) \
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

static void system_hold(smith_stepper *s)
{
    step_work *w = s->work;
    hold_values(w->parameters, s->t, w->y, w->held);
    s->stays_positive = stay_positive(w->parameters, w->y) ? POSITIVE_STATES : NULL;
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
    sparse_factor(shift, w->jacobian, w->sparse);
    w->memory.pivoted = !smith_pivots_are_safe(w->sparse, WATCHED_FACTORS);
    if (!w->memory.pivoted)
        return SMITH_OK;
    s->statistics.pivoted++;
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
    if (!w->memory.pivoted)
        sparse_solve(w->jacobian, w->sparse, w->residual);
    else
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
    .scheme = "hermite:s=3,p=1",
    .order = ORDER,
    .error_power = CONDITIONS + 1,
    .lanes = SMITH_WIDTH,
    .rounding = 128 * SMITH_EPSILON,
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
    s->pulses = (smith_pulses){pulse_pace, w->parameters};
    if (y != NULL)
        memmove(s->y, y, STATES * sizeof *y);
    else
        it_start(parameters, t, s->y);
    return is_finite_state(s) ? SMITH_OK : SMITH_BAD_ARGUMENT;
}
