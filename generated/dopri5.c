/* stepsmith emit dopri5 --name dopri5 -o .
 *
 * Made by stepsmith 0.2.0 with the command above: regenerate it rather than edit it.
 * dopri5 has order 5 and no stable sector.
 */

/* An explicit Runge-Kutta method. Its stages are, with sums over the earlier ones,
 *     u_i = f(t + NODE_i h, y + h sum a_ij u_j),
 * and the step ends at y + h sum b_j u_j. */
#define SMITH_IN_STEPPER
#include "dopri5.h"

#include <string.h>

#include "smith_arena.h"
#include "smith_math.h"

#define SCHEME "dopri5"

#define SMITH_BLOCK_SIZE 2 /* no block is used, only the hints to the compiler */
#include "smith_block.h"
#include "smith_newton.h"

enum {
    ORDER = 5,
    ERROR_POWER = 5,
    /* Those of the table, and those with any that the dense output adds. They count from 0. */
    OWN_STAGES = 7,
    STAGES = 7,
    /* The stage that is taken at the end of the step, or -1. */
    END_STAGE = 6,
    /* The last stage's argument is the embedded result, and is known before the end is. */
    ENDS_NEAR_POINT = 0,
    /* The dense output has order 4. */
    DENSE_TERMS = 4,
    /* Whether its defect is tested in every adaptive step, or in those that may be read. */
    ALWAYS_CHECKS = 0,
    CHECKS_IF_READ = 0,
    TAKES_MASS = 0
};

static const smith_real NODE[STAGES] = {
    0.0,
    0.2,
    0.3,
    0.8,
    0.88888888888888889,
    1.0,
    1.0,
};

/* A step is stable on the negative axis as far as this. */
#define STABLE_REACH ((smith_real)3.296875)

/* The defect at this part of a step, times the gain, is about the largest error within it. */
#define CHECK_POINT ((smith_real)0.1875)
#define CHECK_GAIN ((smith_real)0.25)

/* The factor by which the table magnifies rounding errors, and the error of its own digits. */
#define AMPLIFICATION ((smith_real)2)
#define TABLE_ROUNDING ((smith_real)0)

/* ---- The system, through its callbacks ---- */

enum { SWITCHES = 0 };

typedef struct {
    smith_system callbacks;
} system_work;

#define SIZE(w) ((w)->system.callbacks.size)

static smith_status system_rates(const system_work *system, int room, smith_real t,
                                 const smith_real *y, smith_real *f)
{
    (void)room;
    return smith_callback_status(system->callbacks.rhs(t, y, f, system->callbacks.data));
}

static smith_status system_rates_elsewhere(system_work *system, smith_real t, const smith_real *y,
                                           smith_real *f)
{
    return system_rates(system, 0, t, y, f);
}

/* Callbacks have no branches that a stepper knows of. */
static void system_hold(smith_stepper *s)
{
    (void)s;
}

static bool system_is_complete(const smith_system *callbacks)
{
    return callbacks->rhs != NULL;
}

static void system_attach(smith_stepper *s, const smith_system *callbacks)
{
    system_work *system = s->work;
    system->callbacks = *callbacks;
    s->has_mass = callbacks->mass != NULL;
    s->spread = callbacks->reduce != NULL ? &system->callbacks : NULL;
}

/* The reals of a stepper's scratch space. */
#define SCRATCH(size) ((size) + 3 * (size_t)SWITCHES)

/* A step to try. A fixed one has no error to estimate, and its tolerance is that of rounding. */
typedef struct {
    smith_real h, t_next;
    const smith_tolerance *tolerance;
    bool is_fixed;
    bool is_read; /* something may interpolate in it */
} step_request;

/* f(t, y), on the branches that were chosen at the last restart. */
static inline smith_status evaluate(smith_stepper *s, smith_real t, const smith_real *y,
                                    smith_real *f)
{
    s->statistics.evaluations++;
    return system_rates(s->work, 0, t, y, f);
}

/* As in Kahan's summation, what rounding leaves out of a state goes into its next change. This
 * drops it if it is more than the rounding of the state, which has then been set to something else.
 */
static inline smith_real rounding_left(smith_real left, smith_real end)
{
    return end + left == end ? left : 0;
}

typedef smith_real stage_real; /* in a batch, it has a lane for each instance */

/* ---- The workspace ---- */

/* A compiler turns a loop into vector code most readily if no remainder is left. So a model's
 * vectors end in zeros, up to a multiple of this. */
enum { GROUP = 4 };
#define PADDED(n) (n)

/* The vectors of n states, besides those of the stages and the dense output. */
#define VECTORS(X, n) \
    X(y, n) \
    X(y_before, n) \
    X(increment, n) /* from there, in the last step */ \
    X(y_end, n) \
    X(carry, n)     /* what rounding has left out of y */ \
    X(end_carry, n) /* and of y_end */ \
    X(point, n) \
    X(f, n) \
    X(error, n) \
    X(allowed, n) /* the error that the tolerance allows */ \
    X(slope, n) \
    MATRIX_VECTORS(X, n)

#define MATRIX_VECTORS(X, n)
#define MATRIX_ARRAYS(X, n)

#define DECLARE_ARRAY(name, count) smith_real *name;

typedef struct {
    system_work system;
    bool has_start; /* what the stages need at the start of the step is known */
    bool is_read;   /* the step on trial has its dense output */
    bool is_fixed;
    int stiffness; /* rises with each sign of it */
    VECTORS(DECLARE_ARRAY, PADDED((size_t)STATES))
    DECLARE_ARRAY(u[STAGES], PADDED((size_t)STATES))
    DECLARE_ARRAY(dense[DENSE_TERMS], PADDED((size_t)STATES))
    DECLARE_ARRAY(scratch, SCRATCH((size_t)STATES))
    MATRIX_ARRAYS(DECLARE_ARRAY, (size_t)STATES)
} step_work;

#define TAKE_ARRAY(name, count) w->name = smith_take(arena, 1, count, sizeof(smith_real));

static step_work *take_work(smith_arena *arena, size_t size)
{
    step_work counted, *placed = smith_take(arena, 1, 1, sizeof *placed);
    step_work *w = placed != NULL ? placed : &counted;
    VECTORS(TAKE_ARRAY, size)
    for (int stage = 0; stage < STAGES; stage++)
        TAKE_ARRAY(u[stage], size)
    for (int term = 0; term < DENSE_TERMS; term++)
        TAKE_ARRAY(dense[term], size)
    TAKE_ARRAY(scratch, SCRATCH(size))
    MATRIX_ARRAYS(TAKE_ARRAY, size)
    return placed;
}

static bool accepts_system(const smith_system *system)
{
    return system->size > 0 && system->reduce == NULL && (TAKES_MASS || system->mass == NULL);
}

/* A step on a few states is one chain of dependent operations. Calls would lengthen it, and so
 * would packing pairs of them into vectors. Its rare branches are kept out of the way. */
#ifndef ALL_IN_LINE
#define ALL_IN_LINE
#define OUT_OF_LINE
#endif

#define START (w->y[i])
#define POINT (w->point[i])

/* Over the states and the zeros after them. */
#define EACH_PLACE(i, w) for (size_t i = 0; (i) < PADDED(SIZE(w)); (i)++)

/* Measured from the nearer end, no stage within the step can round to a time outside it. */
static inline smith_real time_at(const smith_stepper *s, const step_request *step, smith_real x)
{
    return 2 * x > 1 ? step->t_next - (1 - x) * step->h : s->t + x * step->h;
}

/* ---- The table ---- */

#define U(stage) (w->u[stage][i])

/* sum a_ij u_j */
SMITH_INLINE stage_real argument_sum(const step_work *w, int stage, size_t i)
{
    switch (stage) {
    case 1:
        return 0.2 * U(0);
    case 2:
        return 0.075 * U(0) + 0.225 * U(1);
    case 3:
        return 0.9777777777777778 * U(0) - 3.7333333333333333 * U(1) + 3.55555555555555556 * U(2);
    case 4:
        return 2.9525986892242036 * U(0) - 11.5957933241883859 * U(1) + 9.822892851699436 * U(2)
               - 0.2908093278463649 * U(3);
    case 5:
        return 2.8462752525252525 * U(0) - 10.757575757575758 * U(1) + 8.906422717743472 * U(2)
               + 0.2784090909090909 * U(3) - 0.2735313036020583 * U(4);
    case 6:
        return 0.09114583333333333 * U(0) + 0.44923629829290207 * U(2) + 0.65104166666666667 * U(3)
               - 0.322376179245283 * U(4) + 0.13095238095238095 * U(5);
    default:
        return 0 * START;
    }
}

SMITH_INLINE stage_real result_sum(const step_work *w, size_t i)
{
    return 0.09114583333333333 * U(0) + 0.44923629829290207 * U(2) + 0.65104166666666667 * U(3)
           - 0.322376179245283 * U(4) + 0.13095238095238095 * U(5);
}

/* The result less that of the embedded weights. */
SMITH_INLINE stage_real estimate_sum(const step_work *w, size_t i)
{
    (void)w, (void)i;
    return 0.0012326388888888889 * U(0) - 0.0042527702905061396 * U(2) + 0.03697916666666667 * U(3)
           - 0.05086379716981132 * U(4) + 0.0419047619047619 * U(5) - 0.025 * U(6);
}

/* The terms of the dense output, which are fitted to the order conditions. */
SMITH_INLINE stage_real dense_sum(const step_work *w, int term, size_t i)
{
    (void)w, (void)i;
    switch (term) {
    case 0:
        return 0.218245611314154254 * U(0) + 0.668856111908039233 * U(2) - 1.4213816605753724 * U(3)
               + 0.8804829821876349 * U(4) - 0.4418202238149894 * U(5) + 0.09561717898053345 * U(6);
    case 1:
        return -0.4071145171856533 * U(0) + 0.443234273129298 * U(2) + 0.7032311510970681 * U(3)
               - 0.39416133801842006 * U(4) + 0.19009346270530264 * U(5)
               - 0.5352830317275953 * U(6);
    case 2:
        return 0.2817543883970108 * U(0) - 0.6688561109115196 * U(2) + 1.421381651910323 * U(3)
               - 0.8804829702691048 * U(4) + 0.44182021399576254 * U(5) - 0.595617173122472 * U(6);
    case 3:
        return -0.001739650715189419 * U(0) + 0.006002029421677779 * U(2)
               - 0.052189521455682567 * U(3) + 0.07178520970036338 * U(4)
               - 0.059141123709940486 * U(5) + 0.03528305675877131 * U(6);
    default:
        return (stage_real){0};
    }
}

/* The dense output less y, and its slope, at the check point. */
SMITH_INLINE stage_real check_value_sum(const step_work *w, size_t i)
{
    return 0.10593324713082289 * U(0) + 0.103898993089537947 * U(2) - 0.07489984864855555 * U(3)
           + 0.056153721925904928 * U(4) - 0.032362642533578974 * U(5)
           + 0.0287765290358687596 * U(6);
}

SMITH_INLINE stage_real check_slope_sum(const step_work *w, size_t i)
{
    return 0.22365893392837427 * U(0) + 0.92185331589401869 * U(2) - 0.5027563962112719 * U(3)
           + 0.39685521769260324 * U(4) - 0.2340189771490208 * U(5) + 0.1944079058452965 * U(6);
}

/* A divided difference of the last stages' values of f, and the same of their arguments. */
SMITH_INLINE stage_real rate_difference(const step_work *w, size_t i)
{
    return -U(5) + U(6);
}

SMITH_INLINE stage_real argument_difference(const step_work *w, size_t i)
{
    return -2.755129419191919 * U(0) + 10.757575757575758 * U(1) - 8.45718641945057 * U(2)
           + 0.37263257575757576 * U(3) - 0.0488448756432247 * U(4) + 0.13095238095238095 * U(5);
}

/* ---- Errors ---- */

/* Of scale x. Several sums at once do not wait on each other. */
SMITH_INLINE stage_real sum_of_squares(const stage_real *x, size_t count, stage_real scale)
{
    enum { CHAINS = 4 };
    const stage_real zero = {0};
    stage_real sums[CHAINS] = {-zero, -zero, -zero, -zero};
    const size_t whole = count - count % CHAINS;
    for (size_t i = 0; i < whole; i += CHAINS) {
        SMITH_UNROLL
        for (size_t k = 0; k < CHAINS; k++)
            sums[k] += (scale * x[i + k]) * (scale * x[i + k]);
    }
    SMITH_UNROLL
    for (size_t k = 0; k < count % CHAINS; k++)
        sums[k] += (scale * x[whole + k]) * (scale * x[whole + k]);
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/* Sets `allowed` for a step that moves from y to this point. It is NaN if the point is not finite,
 * and so then is any norm. */
SMITH_INLINE void allow_errors(step_work *w, const smith_tolerance *tolerance, const smith_real *to)
{
    const smith_real absolute = tolerance->absolute, relative = tolerance->relative;
    EACH_PLACE (i, w)
        w->allowed[i] = absolute + relative * smith_larger(fabs(w->y[i]), fabs(to[i])) + 0 * to[i];
    if (tolerance->relatives != NULL || tolerance->absolutes != NULL)
        for (size_t i = 0; i < SIZE(w); i++)
            w->allowed[i] =
                smith_allowed(tolerance, i, smith_larger(fabs(w->y[i]), fabs(to[i]))) + 0 * to[i];
}

/* The root mean square of `error`, which it leaves in units of what is allowed. */
SMITH_INLINE smith_real error_norm(step_work *w)
{
    EACH_PLACE (i, w)
        w->error[i] *= 1 / w->allowed[i]; /* the division need not wait for the error */
    return sqrt(sum_of_squares(w->error, PADDED(SIZE(w)), 1) * (1 / (smith_real)SIZE(w)));
}

/* ---- The stages ---- */

#define STAGE_UNIT(h) (h)

static smith_status restart_stages(smith_stepper *s)
{
    step_work *w = s->work;
    memcpy(w->u[0], w->slope, SIZE(w) * sizeof *w->slope);
    return SMITH_OK;
}

SMITH_INLINE smith_status take_stages(smith_stepper *s, const step_request *step, int from, int to)
{
    step_work *w = s->work;
    const smith_real h = step->h;
    SMITH_UNROLL
    for (int stage = from; stage < to; stage++) {
        EACH_PLACE (i, w)
            w->point[i] = w->y[i] + h * argument_sum(w, stage, i);
        const smith_status status =
            evaluate(s, time_at(s, step, NODE[stage]), w->point, w->u[stage]);
        if (status != SMITH_OK)
            return status;
    }
    return SMITH_OK;
}

static smith_status run_stages(smith_stepper *s, const step_request *step, smith_trial *trial)
{
    step_work *w = s->work;
    (void)trial;
    const smith_status status = w->has_start ? SMITH_OK : evaluate(s, s->t, w->y, w->u[0]);
    w->has_start = status == SMITH_OK;
    return status == SMITH_OK ? take_stages(s, step, 1, OWN_STAGES) : status;
}

static inline void filter_estimate(step_work *w)
{
    (void)w;
}

/* Those that only a step that is good so far needs: f at its end, which is the next step's first
 * stage, and the stages of the dense output. */
static smith_status complete_stages(smith_stepper *s, const step_request *step)
{
    enum { FIRST_DENSE = OWN_STAGES + (END_STAGE == OWN_STAGES) };
    step_work *w = s->work;
    smith_status status = SMITH_OK;
    if (END_STAGE == OWN_STAGES)
        status = evaluate(s, step->t_next, w->y_end, w->u[END_STAGE]);
    if (status == SMITH_OK && w->is_read)
        status = take_stages(s, step, FIRST_DENSE, STAGES);
    smith_real flaws = 0;
    for (int stage = OWN_STAGES; status == SMITH_OK && w->is_read && stage < STAGES; stage++)
        for (size_t i = 0; i < SIZE(w); i++)
            flaws += 0 * w->u[stage][i];
    return isnan(flaws) ? SMITH_NOT_FINITE : status;
}

/* Turns the slope in `error` into the defect. */
static void filter_defect(step_work *w, smith_real h)
{
    EACH_PLACE (i, w)
        w->error[i] = h * w->f[i] - w->error[i];
}

/* After Hairer and Wanner (1996), section IV.2: stages that differ in little but their errors show
 * h times the eigenvalue that dominates those. This is its real part, or 0 if rounding hides it. */
static smith_real dominant_decay(const step_work *w, smith_real h)
{
    enum { ROUNDINGS = 64 };
    smith_real product = 0, square = 0;
    for (size_t i = 0; i < SIZE(w); i++) {
        const smith_real apart = argument_difference(w, i), size = fabs(w->y[i]);
        if (fabs(h * apart) <= ROUNDINGS * AMPLIFICATION * SMITH_EPSILON * size)
            continue;
        const smith_real weight = 1 / (w->allowed[i] + SMITH_EPSILON * fabs(h * apart));
        product -= (weight * rate_difference(w, i)) * (weight * apart);
        square += (weight * apart) * (weight * apart);
    }
    return square > 0 ? product / square : 0;
}

/* Adaptive steps that stability limits hover round its edge, and are only slow, so the warning
 * waits for a thousand of them. A few fixed steps beyond the edge already spoil the answer. */
static void watch_stiffness(smith_stepper *s)
{
    /* The stride is a prime, since the steps at the edge fall into short cycles. */
    enum { STRIDE = 17, CONVINCING = 64, FIXED_WEIGHT = 16 };
    const smith_real near_edge = (smith_real)0.7, past_edge = (smith_real)1.05;
    step_work *w = s->work;
    if ((!w->is_fixed && s->statistics.steps % STRIDE != 0) || w->stiffness >= CONVINCING)
        return;
    const int weight = w->is_fixed ? FIXED_WEIGHT : 1;
    if (dominant_decay(w, s->step) > (w->is_fixed ? past_edge : near_edge) * STABLE_REACH)
        w->stiffness += weight;
    else
        w->stiffness = w->stiffness > weight ? w->stiffness - weight : 0;
    if (w->stiffness >= CONVINCING)
        smith_warn(s, w->is_fixed ? SMITH_PAST_STABILITY : SMITH_STIFF, s->t);
}

static void carry_stages(smith_stepper *s)
{
    step_work *w = s->work;
    watch_stiffness(s);
    EACH_PLACE (i, w)
        w->u[0][i] = w->u[END_STAGE][i];
    w->has_start = !s->was_raised;
}

static void lay_out_step(smith_stepper *s, smith_arena *arena, size_t size)
{
    step_work *w = take_work(arena, size);
    if (w == NULL)
        return;
    s->work = w;
    s->y = w->y;
    s->slope = w->slope;
    s->scratch = w->scratch;
}

#define CLEAR_PADDING(name, count) \
    memset(w->name + SIZE(w), 0, (PADDED(SIZE(w)) - SIZE(w)) * sizeof(smith_real));

static smith_status reset_step(smith_stepper *s)
{
    step_work *w = s->work;
    VECTORS(CLEAR_PADDING, 0)
    memset(w->carry, 0, SIZE(w) * sizeof *w->carry);
    for (int stage = 0; stage < STAGES; stage++)
        CLEAR_PADDING(u[stage], 0)
    w->stiffness = 0;
    return SMITH_OK;
}

/* ---- The whole step ---- */

static smith_status restart_step(smith_stepper *s)
{
    step_work *w = s->work;
    w->has_start = true;
    for (size_t i = 0; i < SIZE(w); i++)
        w->carry[i] = rounding_left(w->carry[i], w->y[i]);
    return restart_stages(s);
}

/* The embedded weights speak only of the end of a step. Where a stiff component follows a slow
 * force, that can be right however long the step is, and all within it wrong. */
OUT_OF_LINE static smith_status check_defect(smith_stepper *s, const step_request *step,
                                             smith_real *error)
{
    step_work *w = s->work;
    const smith_real unit = STAGE_UNIT(step->h);
    EACH_PLACE (i, w) {
        w->point[i] = w->y[i] + unit * check_value_sum(w, i);
        w->error[i] = unit * check_slope_sum(w, i);
    }
    const smith_status status = evaluate(s, time_at(s, step, CHECK_POINT), w->point, w->f);
    if (status != SMITH_OK)
        return status;
    filter_defect(w, step->h);
    *error = smith_larger(*error, CHECK_GAIN * error_norm(w));
    return isnan(*error) ? SMITH_NOT_FINITE : SMITH_OK;
}

SMITH_INLINE smith_status try_step(smith_stepper *s, const step_request *step, smith_trial *trial)
{
    step_work *w = s->work;
    const smith_real unit = STAGE_UNIT(step->h);
    const smith_status status = run_stages(s, step, trial);
    if (status != SMITH_OK)
        return status;
    EACH_PLACE (i, w) {
        const smith_real change = unit * result_sum(w, i) + w->carry[i];
        w->y_end[i] = w->y[i] + change;
        w->end_carry[i] = change - (w->y_end[i] - w->y[i]);
    }
    EACH_PLACE (i, w)
        w->error[i] = unit * estimate_sum(w, i);
    filter_estimate(w);
    allow_errors(w, step->tolerance, ENDS_NEAR_POINT ? w->point : w->y_end);
    const smith_real error = error_norm(w);
    trial->error = step->is_fixed ? 0 : error;
    return isnan(error) ? SMITH_NOT_FINITE : SMITH_OK;
}

ALL_IN_LINE static smith_status run_step(smith_stepper *s, const step_request *step,
                                         smith_trial *trial)
{
    step_work *w = s->work;
    smith_status status = SMITH_OK;
    trial->end = w->y_end;
    w->is_fixed = step->is_fixed;
    w->is_read = step->is_read || (ALWAYS_CHECKS && !step->is_fixed);
    status = try_step(s, step, trial);
    if (status != SMITH_OK || trial->error > 1)
        return status;
    w->is_read = w->is_read || s->enclosures != NULL;
    status = complete_stages(s, step);
    if (status == SMITH_OK && CHECKS_IF_READ && w->is_read && !step->is_fixed)
        status = check_defect(s, step, &trial->error);
    return status;
}

static smith_status attempt_step(smith_stepper *s, const step_request *step, smith_trial *trial)
{
    return run_step(s, step, trial);
}

static void accept_step(smith_stepper *s)
{
    step_work *w = s->work;
    if (w->is_read) {
        const smith_real unit = STAGE_UNIT(s->step);
        SMITH_UNROLL
        for (int term = 0; term < DENSE_TERMS; term++)
            EACH_PLACE (i, w)
                w->dense[term][i] = unit * dense_sum(w, term, i);
        EACH_PLACE (i, w) {
            w->y_before[i] = w->y[i];
            w->increment[i] = w->y_end[i] - w->y[i];
        }
    }
    carry_stages(s);
    EACH_PLACE (i, w) {
        w->y[i] = w->y_end[i];
        w->carry[i] = w->end_carry[i];
    }
}

static void interpolate_step(const smith_stepper *s, smith_real x, smith_real *y)
{
    const step_work *w = s->work;
    for (size_t i = 0; i < SIZE(w); i++) {
        smith_real bow = 0;
        for (int term = DENSE_TERMS; term-- > 0;)
            bow = bow * (2 * x - 1) + w->dense[term][i];
        y[i] = w->y_before[i] + x * (w->increment[i] + (1 - x) * bow);
    }
}

#define STEP_TRAITS \
    .order = ORDER, .error_power = ERROR_POWER, .lanes = 1, .spares_interior = true, \
    .carries_no_guess = true, .rounding = AMPLIFICATION * SMITH_EPSILON + TABLE_ROUNDING

/* ---- The stepper ---- */

static bool is_finite(const smith_stepper *s, const smith_real *x)
{
    smith_real zero = 0 * s->t; /* or NaN; this takes no branch */
    for (size_t i = 0; i < s->size; i++)
        zero += 0 * x[i];
    return !smith_any_of_all(s, zero != 0);
}

static smith_status restart(smith_stepper *s)
{
    /* Algebraic unknowns may move to other branches, and must then be found again. */
    enum { MAX_CHANGES_OF_BRANCH = 16 };
    if (!is_finite(s, s->y))
        return SMITH_BAD_ARGUMENT;
    for (int changes = 0; changes < MAX_CHANGES_OF_BRANCH; changes++) {
        system_hold(s);
        smith_status status = smith_status_of_all(s, evaluate(s, s->t, s->y, s->slope));
        if (status == SMITH_OK)
            status = restart_step(s);
        if (status != SMITH_OK)
            return status;
        if (!s->has_mass || !smith_has_left_branch(s))
            return is_finite(s, s->slope) ? SMITH_OK : SMITH_NOT_FINITE;
    }
    return SMITH_INCONSISTENT;
}

static smith_status attempt(smith_stepper *s, smith_real t_next, const smith_tolerance *tolerance,
                            smith_trial *trial)
{
    static const smith_tolerance TO_ROUNDING = {.relative = SMITH_EPSILON,
                                                .absolute = SMITH_TINY * SMITH_TINY};
    const bool is_fixed = tolerance == NULL;
    const step_request step = {smith_step_length(s, t_next), t_next,
                               is_fixed ? &TO_ROUNDING : tolerance, is_fixed,
                               s->only_end == NULL || t_next == *s->only_end};
    *trial = (smith_trial){0};
    return attempt_step(s, &step, trial);
}

static void accept(smith_stepper *s, smith_real t_next)
{
    (void)t_next;
    accept_step(s);
}

static void interpolate(const smith_stepper *s, smith_real t, smith_real *y)
{
    const smith_real x = (t - s->t_before - s->t_before_low) / s->step;
    interpolate_step(s, smith_smaller(smith_larger(x, 0), 1), y);
}

static smith_status rates(smith_stepper *s, smith_real t, const smith_real *y, smith_real *f)
{
    s->statistics.evaluations++;
    return system_rates_elsewhere(s->work, t, y, f);
}

static const smith_method METHOD = {
    .scheme = SCHEME,
    STEP_TRAITS,
    .restart = restart,
    .attempt = attempt,
    .accept = accept,
    .interpolate = interpolate,
    .rates = rates,
    .interpolate_part = interpolate_step,
};

static void lay_out(smith_stepper *s, smith_arena *arena, size_t size)
{
    lay_out_step(s, arena, size);
}

static size_t workspace_size(size_t size)
{
    smith_arena counter = {0};
    smith_stepper unused = {0};
    lay_out(&unused, &counter, size);
    return smith_arena_size(&counter);
}

/* `y` may be the stepper's own, so it is moved before anything else is written. */
static smith_status place_stepper(smith_stepper *s, void *workspace, size_t bytes, size_t size,
                                  smith_real t, const smith_real *y)
{
    const smith_status status = s != NULL
                                    ? smith_check_workspace(workspace, bytes, workspace_size(size))
                                    : SMITH_BAD_ARGUMENT;
    if (status != SMITH_OK)
        return status;
    smith_arena arena = smith_arena_in(workspace);
    *s = (smith_stepper){.method = &METHOD, .size = size, .t = t, .t_before = t};
    lay_out(s, &arena, size);
    if (y != NULL)
        memmove(s->y, y, size * sizeof *y);
    return SMITH_OK;
}

/* Ends an init function. A stepper that has failed to start then refuses every call. */
static smith_status begin_stepper(smith_stepper *s, smith_status status)
{
    if (status == SMITH_OK)
        status = reset_step(s);
    else if (s != NULL)
        *s = (smith_stepper){0};
    if (status == SMITH_OK && !is_finite(s, s->y))
        status = SMITH_BAD_ARGUMENT;
    if (status != SMITH_OK && s != NULL)
        s->method = NULL;
    return status;
}

/* The kind has said by `accepts_system` what it cannot take. */
static smith_status place_with_callbacks(smith_stepper *s, void *workspace, size_t bytes,
                                         const smith_system *system, smith_real t,
                                         const smith_real *y)
{
    if (system == NULL || !system_is_complete(system) || !accepts_system(system) ||
        (y == NULL && system->size > 0))
        return SMITH_BAD_ARGUMENT;
    const smith_system callbacks = *system;
    const smith_status status = place_stepper(s, workspace, bytes, callbacks.size, t, y);
    if (status == SMITH_OK)
        system_attach(s, &callbacks);
    return status;
}

size_t dopri5_workspace_size(size_t size)
{
    return size > 0 ? workspace_size(size) : 0;
}

smith_status dopri5_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system, smith_real t,
    const smith_real *y)
{
    const smith_status status = place_with_callbacks(s, workspace, bytes, system, t, y);
    return begin_stepper(s, status);
}

/* Made by stepsmith 0.2.0. SPDX-License-Identifier: 0BSD
 * This file is for dopri5. Its checksum is 5ab72041f3cc89c0. */
