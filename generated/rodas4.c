/* stepsmith emit rodas4 --name rodas4 -o .
 *
 * Made by stepsmith 0.2.0 with the command above: regenerate it rather than edit it.
 * rodas4 has order 4 and is A-stable (alpha = 90 degrees).
 */

/* A Rosenbrock method, in the form of Hairer and Wanner (1996), section IV.7. With J = df/dy at the
 * start, g = DIAGONAL_i, any mass matrix M, and sums over the earlier stages,
 *     (M - g h J) u_i = g h (f(t + NODE_i h, y + sum a_ij u_j) + DRIFT_i h df/dt) + M sum C_ij u_j,
 * and the step ends at y + sum m_j u_j. */
#define SMITH_IN_STEPPER
#include "rodas4.h"

#include <string.h>

#include "smith_arena.h"
#include "smith_math.h"

#define SCHEME "rodas4"

#define SMITH_BLOCK_SIZE 2 /* no block is used, only the hints to the compiler */
#include "smith_block.h"
#include "smith_algebraic.h"
#include "smith_lu.h"
#include "smith_newton.h"

enum {
    ORDER = 4,
    ERROR_POWER = 4,
    /* Those of the table, and those with any that the dense output adds. They count from 0. */
    OWN_STAGES = 6,
    STAGES = 6,
    /* The stage that is taken at the end of the step, or -1. */
    END_STAGE = -1,
    /* The last stage's argument is the embedded result, and is known before the end is. */
    ENDS_NEAR_POINT = 1,
    /* The dense output has order 2. */
    DENSE_TERMS = 2,
    /* Whether its defect is tested in every adaptive step, or in those that may be read. */
    ALWAYS_CHECKS = 0,
    CHECKS_IF_READ = 1,
    TAKES_MASS = 1
};

static const smith_real NODE[STAGES] = {
    0.0,
    0.386,
    0.21,
    0.6300000000000001,
    1.0,
    1.0,
};

static const smith_real DIAGONAL[STAGES] = {
    0.25,
    0.25,
    0.25,
    0.25,
    0.25,
    0.25,
};

static const smith_real DRIFT[STAGES] = {
    0.25,
    -0.1043,
    0.10349999999999998,
    -0.036200000000000154,
    0.0,
    0.0,
};

/* Whether a stage takes f at a new point. */
static const bool MOVES[STAGES] = {
    false,
    true,
    true,
    true,
    true,
    true,
};

/* The defect at this part of a step, times the gain, is about the largest error within it. */
#define CHECK_POINT ((smith_real)0.59375)
#define CHECK_GAIN ((smith_real)2.71875)

/* The factor by which the table magnifies rounding errors, and the error of its own digits. */
#define AMPLIFICATION ((smith_real)22)
#define TABLE_ROUNDING ((smith_real)0)

/* The arguments and the results of f on Taylor series. Each thread needs a room of its own. */
typedef struct {
    smith_series *y, *f;
} series_room;

enum { SERIES_ROOMS = 1 };

/* ---- The system, through its callbacks ---- */

enum { SWITCHES = 0 };

typedef struct {
    smith_system callbacks;
    series_room rooms[SERIES_ROOMS];
} system_work;

#define SIZE(w) ((w)->system.callbacks.size)

static smith_status system_series(const system_work *system, int room, smith_series t)
{
    const smith_system *own = &system->callbacks;
    return smith_callback_status(
        own->series(t, system->rooms[room].y, system->rooms[room].f, own->data));
}

static smith_status rates_by_series(const system_work *system, int room, smith_real t,
                                    const smith_real *y, smith_real *f)
{
    for (size_t i = 0; i < system->callbacks.size; i++)
        system->rooms[room].y[i] = (smith_series){1, {y[i]}};
    const smith_status status = system_series(system, room, (smith_series){1, {t}});
    for (size_t i = 0; i < system->callbacks.size; i++)
        f[i] = system->rooms[room].f[i].c[0];
    return status;
}

static smith_status system_rates(const system_work *system, int room, smith_real t,
                                 const smith_real *y, smith_real *f)
{
    if (system->callbacks.rhs == NULL)
        return rates_by_series(system, room, t, y, f);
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
    return callbacks->rhs != NULL || callbacks->series != NULL;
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

#define MATRIX_VECTORS(X, n) \
    X(rate, n)           /* f at the start of the step, or the slope there */ \
    X(known, n)          /* df/dt, or the part of a stage's argument that earlier ones give */ \
    X(last_slope, n)     /* that of the last stage, for a guess */ \
    X(peak, n)           /* the largest |y| so far */ \
    X(rounding_floor, n) /* of algebraic unknowns */ \
    SOLVER_VECTORS(X, n)
#define SOLVER_VECTORS(X, n)
#define ENTRIES(n) smith_size_product(n, n)
#define SYSTEM_ARRAYS(X, n) X(perturbed_f, n)
/* A consistent start takes four matrices and four vectors. */
#define DENSE_REALS(n) smith_size_product(TAKES_MASS ? 4 : 1, smith_size_product(n, (n) + 1))
#define MATRIX_ARRAYS(X, n) \
    X(jacobian, ENTRIES(n)) \
    X(pivoted, DENSE_REALS(n)) /* factors with pivoting, and then the pivots */ \
    SYSTEM_ARRAYS(X, n)

#define DECLARE_ARRAY(name, count) smith_real *name;

typedef struct {
    system_work system;
    bool has_start; /* what the stages need at the start of the step is known */
    bool is_read;   /* the step on trial has its dense output */
    bool is_fixed;
    bool is_pivoted;  /* the factors are the dense ones */
    smith_real shift; /* of the factors */
    bool has_rate; /* from a restart */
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

/* y + sum a_ij u_j, where POINT is the same for the stage before. */
SMITH_INLINE stage_real argument_sum(const step_work *w, int stage, size_t i)
{
    switch (stage) {
    case 1:
        return START + 1.544 * U(0);
    case 2:
        return START + 0.9466785280815826 * U(0) + 0.2557011698983284 * U(1);
    case 3:
        return START + 3.314825187068521 * U(0) + 2.896124015972201 * U(1)
               + 0.9986419139977817 * U(2);
    case 4:
        return START + 1.221224509226641 * U(0) + 6.019134481288629 * U(1)
               + 12.53708332932087 * U(2) - 0.687886036105895 * U(3);
    case 5:
        return POINT + U(4);
    default:
        return START;
    }
}

/* sum C_ij u_j */
SMITH_INLINE stage_real coupling_sum(const step_work *w, int stage, size_t i)
{
    (void)w, (void)i;
    switch (stage) {
    case 1:
        return -1.4172 * U(0);
    case 2:
        return -0.60752333920846875 * U(0) - 0.05158997892729787 * U(1);
    case 3:
        return -0.026838226453784375 * U(0) - 2.3986405627558387 * U(1) - 5.11757153702404 * U(2);
    case 4:
        return 1.87411082849191175 * U(0) - 2.56170107866088 * U(1) - 8.499975882049762 * U(2)
               + 2.9272272330154 * U(3);
    case 5:
        return 2.0208116989803805 * U(0) - 1.9952832470162232 * U(1) - 7.8803985821859275 * U(2)
               + 4.07982635780784 * U(3) - 1.5147045597085135 * U(4);
    default:
        return -(stage_real){0}; /* adding this zero takes no instruction */
    }
}

SMITH_INLINE stage_real result_sum(const step_work *w, size_t i)
{
    return 1.221224509226641 * U(0) + 6.019134481288629 * U(1) + 12.53708332932087 * U(2)
           - 0.687886036105895 * U(3) + U(4) + U(5);
}

/* The result less that of the embedded weights. */
SMITH_INLINE stage_real estimate_sum(const step_work *w, size_t i)
{
    (void)w, (void)i;
    return U(5);
}

/* The terms of the dense output, which are fitted to the order conditions. */
SMITH_INLINE stage_real dense_sum(const step_work *w, int term, size_t i)
{
    (void)w, (void)i;
    switch (term) {
    case 0:
        return 9.788094913805803 * U(0) - 4.44413855177019 * U(1) - 26.58549701109515 * U(2)
               + 4.3908408495230523 * U(3) - 2.272056839562748 * U(4)
               - 3.9388880596805105e-13 * U(5);
    case 1:
        return -0.33814016964006404 * U(0) + 3.043857325839958 * U(1) + 8.215421604462312 * U(2)
               + 12.383612557091854 * U(3) - 3.2971945628583998 * U(4)
               + 5.0694038572168102e-8 * U(5);
    default:
        return (stage_real){0};
    }
}

/* The dense output less y, and its slope, at the check point. */
SMITH_INLINE stage_real check_value_sum(const step_work *w, size_t i)
{
    return 3.070804520227906 * U(0) + 2.639550961659387 * U(1) + 1.4027398589289527 * U(2)
           + 1.2107607777637952 * U(3) - 0.10341734625427574 * U(4) + 0.5937500022926468 * U(5);
}

SMITH_INLINE stage_real check_slope_sum(const step_work *w, size_t i)
{
    return -0.7652817614236164 * U(0) + 8.213823208998177 * U(1) + 21.19633969745955 * U(2)
           + 4.027595514714069 * U(3) - 0.048711129485448734 * U(4) + 1.0000000226737747 * U(5);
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
    EACH_PLACE (i, w)
        w->allowed[i] = smith_larger(w->rounding_floor[i], w->allowed[i]);
}

/* The root mean square of `error`, which it leaves in units of what is allowed. */
SMITH_INLINE smith_real error_norm(step_work *w)
{
    EACH_PLACE (i, w)
        w->error[i] *= 1 / w->allowed[i]; /* the division need not wait for the error */
    return sqrt(sum_of_squares(w->error, PADDED(SIZE(w)), 1) * (1 / (smith_real)SIZE(w)));
}

/* ---- The matrix ---- */

/* About how far a state moves in a step. */
static smith_real motion_of(const smith_stepper *s, size_t i)
{
    return s->has_mass ? 0 : s->step * ((const step_work *)s->work)->rate[i];
}

/* Sets to 0 the values that are not finite, and says whether there were any. */
static bool drop_undefined(smith_real *x, size_t count)
{
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        found = found || !isfinite(x[i]);
        x[i] = isfinite(x[i]) ? x[i] : 0;
    }
    return found;
}

#define ENTRY_COUNT(w) (SIZE(w) * SIZE(w))
#define EACH_STATE(i, w) for (size_t i = 0; (i) < SIZE(w); (i)++)
#define EACH_ENTRY(e, w) for (size_t e = 0; (e) < SIZE(w) * SIZE(w); (e)++)
#define ENTRY_ROW(w, e) ((e) / SIZE(w))
#define ENTRY_COLUMN(w, e) ((e) % SIZE(w))
#define MASS(w) ((w)->system.callbacks.mass)
#define HAS_MASS(w) (TAKES_MASS && MASS(w) != NULL)
#define MASS_ENTRIES(w) (SIZE(w) * SIZE(w))
#define MASS_ROW(w, e) ENTRY_ROW(w, e)
#define MASS_COLUMN(w, e) ENTRY_COLUMN(w, e)

/* Column j, exactly, as the first Taylor coefficient along y_j. */
static smith_status column_by_series(smith_stepper *s, smith_real t, size_t j)
{
    const step_work *w = s->work;
    const series_room *room = w->system.rooms;
    EACH_STATE (i, w)
        room->y[i] = (smith_series){2, {w->point[i], i == j ? 1 : 0}};
    s->statistics.evaluations++;
    const smith_status status = system_series(&w->system, 0, (smith_series){2, {t}});
    EACH_STATE (i, w)
        w->jacobian[i * SIZE(w) + j] = room->f[i].c[1];
    return status;
}

static smith_status column_by_difference(smith_stepper *s, smith_real t, size_t j)
{
    const step_work *w = s->work;
    const smith_real kept = w->point[j];
    w->point[j] += smith_increment(kept, motion_of(s, j), w->peak[j]);
    const smith_real increment = w->point[j] - kept;
    const smith_status status = evaluate(s, t, w->point, w->perturbed_f);
    w->point[j] = kept;
    EACH_STATE (i, w)
        w->jacobian[i * SIZE(w) + j] = (w->perturbed_f[i] - w->f[i]) / increment;
    return status;
}

/* The Jacobian at `point`. */
static smith_status evaluate_jacobian(smith_stepper *s, smith_real t)
{
    const step_work *w = s->work;
    const smith_system *own = &w->system.callbacks;
    if (own->jacobian != NULL) {
        memset(w->jacobian, 0, SIZE(w) * SIZE(w) * sizeof *w->jacobian);
        return smith_callback_status(own->jacobian(t, w->point, w->jacobian, own->data));
    }
    const bool exact = own->series != NULL;
    smith_status status = exact ? SMITH_OK : evaluate(s, t, w->point, w->f);
    for (size_t j = 0; status == SMITH_OK && j < SIZE(w); j++)
        status = exact ? column_by_series(s, t, j) : column_by_difference(s, t, j);
    return status;
}

static smith_status evaluate_start(void *stepper, const smith_real *y, smith_real *f,
                                   smith_real *matrix)
{
    smith_stepper *s = stepper;
    step_work *w = s->work;
    smith_status status = evaluate(s, s->t, y, f);
    if (status != SMITH_OK || matrix == NULL)
        return status;
    memcpy(w->point, y, SIZE(w) * sizeof *y);
    s->statistics.jacobians++;
    status = evaluate_jacobian(s, s->t);
    EACH_ENTRY (e, w) /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): the size is not 0 */
        matrix[ENTRY_ROW(w, e) * SIZE(w) + ENTRY_COLUMN(w, e)] = w->jacobian[e];
    return status;
}

/* It takes room for four matrices and four vectors. */
static smith_status make_consistent(smith_stepper *s, smith_real *matrices, smith_real *vectors)
{
    step_work *w = s->work;
    const smith_algebraic start = {SIZE(w), evaluate_start, s, matrices, vectors};
    memset(matrices, 0, SIZE(w) * SIZE(w) * sizeof *matrices);
    for (size_t e = 0; e < MASS_ENTRIES(w); e++)
        matrices[MASS_ROW(w, e) * SIZE(w) + MASS_COLUMN(w, e)] = MASS(w)[e];
    return smith_make_consistent(&start, w->y, w->slope);
}

OUT_OF_LINE static bool factor_with_pivoting(step_work *w)
{
    const size_t n = SIZE(w);
    memset(w->pivoted, 0, n * n * sizeof *w->pivoted);
    for (size_t e = 0; e < ENTRY_COUNT(w); e++)
        w->pivoted[ENTRY_ROW(w, e) * n + ENTRY_COLUMN(w, e)] = w->jacobian[e];
    for (size_t e = 0; HAS_MASS(w) && e < MASS_ENTRIES(w); e++)
        w->pivoted[MASS_ROW(w, e) * n + MASS_COLUMN(w, e)] += w->shift * MASS(w)[e];
    for (size_t i = 0; !HAS_MASS(w) && i < n; i++)
        w->pivoted[i * n + i] += w->shift;
    return smith_lu_factor(w->pivoted, w->pivoted + n * n, n) != 0;
}

/* Solves the factored system in place. */
static void solve(step_work *w, smith_real *x)
{
    smith_lu_solve(w->pivoted, w->pivoted + SIZE(w) * SIZE(w), SIZE(w), x);
}

/* Without room to pivot, a bad pivot fails the step; a shorter one has a stronger diagonal. */
SMITH_INLINE smith_status factor_matrix(smith_stepper *s)
{
    step_work *w = s->work;
    if (!factor_with_pivoting(w))
        return SMITH_SINGULAR;
    return SMITH_OK;
}

static smith_status make_start(smith_stepper *s)
{
    step_work *w = s->work;
    if (HAS_MASS(w))
        return make_consistent(s, w->pivoted, w->pivoted + 4 * SIZE(w) * SIZE(w));
    (void)s;
    return SMITH_OK;
}

/* x += M v */
SMITH_INLINE void add_mass_times(const step_work *w, smith_real *restrict x,
                                 const smith_real *restrict v)
{
    (void)w;
    for (size_t e = 0; HAS_MASS(w) && e < MASS_ENTRIES(w); e++)
        x[MASS_ROW(w, e)] += MASS(w)[e] * v[MASS_COLUMN(w, e)];
    for (size_t i = 0; !HAS_MASS(w) && i < PADDED(SIZE(w)); i++)
        x[i] += v[i];
}

/* Sets `product` to |J| |x|, with no entry of J counted as more than `most`. */
SMITH_INLINE void times_magnitudes(const step_work *w, smith_real most, const smith_real *x,
                                   smith_real *product)
{
    memset(product, 0, SIZE(w) * sizeof *product);
    for (size_t e = 0; e < ENTRY_COUNT(w); e++)
        product[ENTRY_ROW(w, e)] +=
            smith_smaller(fabs(w->jacobian[e]), most) * fabs(x[ENTRY_COLUMN(w, e)]);
}

static bool mend_jacobian(step_work *w)
{
    return drop_undefined(w->jacobian, ENTRY_COUNT(w));
}

/* The equations' rounding errors are tried with two patterns of signs. */
static void estimate_rounding_floor(step_work *w)
{
    enum { ROUNDINGS = 16 };
    smith_real *errors = w->rounding_floor;
    times_magnitudes(w, (smith_real)INFINITY, w->y, errors);
    for (size_t i = 0; i < SIZE(w); i++)
        w->error[i] = i % 2 == 0 ? errors[i] : -errors[i];
    solve(w, errors);
    solve(w, w->error);
    for (size_t i = 0; i < SIZE(w); i++) {
        const smith_real sum = fabs(errors[i]) + fabs(w->error[i]);
        errors[i] = isfinite(sum) ? ROUNDINGS * AMPLIFICATION * SMITH_EPSILON * sum : 0;
    }
}

SMITH_INLINE smith_status factor(smith_stepper *s, smith_real g, smith_real h)
{
    step_work *w = s->work;
    w->shift = -1 / g / h;
    const smith_status status = factor_matrix(s);
    if (status == SMITH_OK && HAS_MASS(w))
        estimate_rounding_floor(w);
    return status;
}

/* Turns the slope in `error` into the defect, and passes that through the last factors. In a stiff
 * component the result is the error of the dense output. */
static void filter_defect(step_work *w, smith_real h)
{
    int last = OWN_STAGES - 1;
    while (last > 0 && DIAGONAL[last] == 0)
        last--;
    EACH_PLACE (i, w)
        w->f[i] *= -h;
    add_mass_times(w, w->f, w->error);
    EACH_PLACE (i, w)
        w->error[i] = DIAGONAL[last] * w->shift * w->f[i];
    solve(w, w->error);
}

static inline smith_status complete_stages(smith_stepper *s, const step_request *step)
{
    (void)s, (void)step;
    return SMITH_OK;
}

#define STAGE_UNIT(h) ((smith_real)1)

/* ---- The stages ---- */

static smith_status restart_stages(smith_stepper *s)
{
    step_work *w = s->work;
    memcpy(w->rate, w->slope, SIZE(w) * sizeof *w->slope);
    w->has_start = false;
    w->has_rate = !s->has_mass;
    return make_start(s);
}

/* df/dt, exactly from a series, or else by a difference within the step. */
static smith_status evaluate_drift(smith_stepper *s, const step_request *step)
{
    step_work *w = s->work;
    const series_room *room = w->system.rooms;
    if (w->system.callbacks.series != NULL) {
        EACH_PLACE (i, w)
            room->y[i] = (smith_series){2, {w->y[i]}};
        s->statistics.evaluations++;
        const smith_status status = system_series(&w->system, 0, (smith_series){2, {s->t, 1}});
        EACH_PLACE (i, w)
            w->known[i] = room->f[i].c[1];
        return status;
    }
    /* f varies on about the scale of a step, and is blurred by the rounding of t. */
    const smith_real length = fabs(step->h);
    const smith_real lapse = sqrt(SMITH_EPSILON * length) * sqrt(length + fabs(s->t));
    const smith_real later = lapse < length ? s->t + copysign(lapse, step->h) : step->t_next;
    const smith_status status = evaluate(s, later, w->y, w->known);
    EACH_PLACE (i, w)
        w->known[i] = (w->known[i] - w->rate[i]) / (later - s->t);
    return status;
}

/* f and its derivatives at the start, which serve every attempt from there. */
SMITH_INLINE smith_status linearise(smith_stepper *s, const step_request *step)
{
    step_work *w = s->work;
    s->statistics.jacobians++;
    smith_status status = w->has_rate ? SMITH_OK : evaluate(s, s->t, w->y, w->rate);
    EACH_PLACE (i, w) {
        w->point[i] = w->y[i];
        w->peak[i] = smith_larger(w->peak[i], fabs(w->y[i]));
    }
    status = status == SMITH_OK ? evaluate_jacobian(s, s->t) : status;
    status = status == SMITH_OK ? evaluate_drift(s, step) : status;
    w->has_start = status == SMITH_OK;
    return status;
}

SMITH_INLINE void set_right_side(step_work *w, smith_real h, int stage, const smith_real *f)
{
    (void)h;
    EACH_PLACE (i, w) {
        w->error[i] = w->shift * coupling_sum(w, stage, i);
        w->u[stage][i] = -f[i];
    }
    add_mass_times(w, w->u[stage], w->error);
    if (DRIFT[stage] != 0)
        EACH_PLACE (i, w)
            w->u[stage][i] -= DRIFT[stage] * h * w->known[i];
}

SMITH_INLINE smith_status take_argument(smith_stepper *s, const step_request *step, int stage)
{
    step_work *w = s->work;
    EACH_PLACE (i, w)
        w->point[i] = argument_sum(w, stage, i);
    return evaluate(s, time_at(s, step, NODE[stage]), w->point, w->f);
}

SMITH_INLINE smith_status factor_stage(smith_stepper *s, smith_real h, int stage)
{
    s->statistics.factorisations++;
    return factor(s, DIAGONAL[stage], h);
}

/* The first stage's factors are ready. */
OUT_OF_LINE static smith_status take_stages(smith_stepper *s, const step_request *step)
{
    step_work *w = s->work;
    smith_status status = SMITH_OK;
    bool has_moved = false;
    SMITH_UNROLL
    for (int stage = 0; stage < STAGES; stage++) {
        if (stage > 0 && DIAGONAL[stage] != DIAGONAL[stage - 1])
            status = factor_stage(s, step->h, stage);
        if (status == SMITH_OK && MOVES[stage])
            status = take_argument(s, step, stage);
        if (status != SMITH_OK)
            return status;
        has_moved = has_moved || MOVES[stage];
        set_right_side(w, step->h, stage, has_moved ? w->f : w->rate);
        solve(w, w->u[stage]);
    }
    return SMITH_OK;
}

SMITH_INLINE smith_status run_stages(smith_stepper *s, const step_request *step, smith_trial *trial)
{
    const step_work *w = s->work;
    smith_status status = w->has_start ? SMITH_OK : linearise(s, step);
    (void)trial;
    if (status == SMITH_OK)
        status = factor_stage(s, step->h, 0);
    return status == SMITH_OK ? take_stages(s, step) : status;
}

/* A derivative may be infinite where f is not, as that of a root is at 0. Without it the step loses
 * its order, which the estimate sees, but leaves that point. */
static bool mend_start(step_work *w)
{
    if (!w->has_start)
        return false;
    const bool in_jacobian = mend_jacobian(w);
    return drop_undefined(w->known, SIZE(w)) || in_jacobian;
}

static inline void filter_estimate(step_work *w)
{
    (void)w;
}

static void carry_stages(smith_stepper *s)
{
    step_work *w = s->work;
    w->has_start = w->has_rate = false;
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
    memset(w->peak, 0, SIZE(w) * sizeof *w->peak);
    memset(w->rounding_floor, 0, SIZE(w) * sizeof *w->rounding_floor);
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
    /* In real time, the estimate would be a twentieth of the cost. */
    if (step->is_fixed) {
        smith_real zero = 0; /* or NaN */
        EACH_PLACE (i, w)
            zero += 0 * w->y_end[i];
        return zero == 0 ? SMITH_OK : SMITH_NOT_FINITE;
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
    do
        status = try_step(s, step, trial);
    while (status != SMITH_OK && status != SMITH_STOPPED && mend_start(w));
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
    for (int room = 0; room < SERIES_ROOMS; room++) {
        smith_series *series = smith_take(arena, 2, size, sizeof *series);
        if (s->work != NULL)
            ((system_work *)s->work)->rooms[room] = (series_room){series, series + size};
    }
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

size_t rodas4_workspace_size(size_t size)
{
    return size > 0 ? workspace_size(size) : 0;
}

smith_status rodas4_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system, smith_real t,
    const smith_real *y)
{
    const smith_status status = place_with_callbacks(s, workspace, bytes, system, t, y);
    return begin_stepper(s, status);
}

/* Made by stepsmith 0.2.0. SPDX-License-Identifier: 0BSD
 * This file is for rodas4. Its checksum is 615c933829f8ffb1. */
