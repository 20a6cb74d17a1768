/* stepsmith emit radau:4 --name radau_4 -o .
 *
 * Made by stepsmith 0.2.0 with the command above: regenerate it rather than edit it.
 * radau:4 has order 7 and is A-stable (alpha = 90 degrees).
 */

/* Hermite block collocation, after Dmitrieva. One step finds the polynomial u(x) = y(t + x h) that
 * meets the equation, and perhaps its derivatives, at the nodes below. The unknowns z are the
 * Taylor coefficients of u - y(t) at each node above 0. With k the coefficients at node 0, F those
 * of f(t, u), and M any mass matrix,
 *     M (D z + E k) = h F.
 * As in Butcher (1976), D = T diag(shifts) T^-1 turns Newton's method into one solve with
 * shift M - h J for each real eigenvalue or conjugate pair.
 */
#define SMITH_IN_STEPPER
#include "radau_4.h"

#include <string.h>

#include "smith_arena.h"
#include "smith_math.h"

#define SCHEME "radau:4"

/* The nodes:
 *     x = 0.0885880..., 0.409467..., 0.787659..., 1
 */
#define UNKNOWN_COUNT 4
/* The power of x that each unknown is the coefficient of. A 0 begins a node. */
#define LEVELS 0, 0, 0, 0
/* The most unknowns at one node. */
#define DEPTH 1
/* No table has longer rows. */
#define WIDEST 4

enum {
    ORDER = 7,
    UNKNOWNS = UNKNOWN_COUNT,
    /* The nodes above 0. */
    NODES = 4,
    /* Conditions at node 0. */
    KNOWN = 0,
    CONDITIONS = KNOWN + UNKNOWNS,
    SHIFTS = 2,
    /* Taylor terms of the last step that make the first guess. */
    GUESS_TERMS = 3,
    /* Terms at the end of a step that the next one uses. */
    CARRIED_TERMS = 3,
    /* The unknowns at which the Jacobian is taken, and at the last node. */
    MIDDLE = 2,
    LAST = 3,
    /* Whether the last step's end gives the data at node 0. */
    CARRIES_START = 1,
    TAKES_MASS = 1
};

/* The factor by which the tables magnify rounding errors. */
#define AMPLIFICATION ((smith_real)8)

/* One block holds all the unknowns of one state, and the solves for the shifts share a block too.
 */
#define SMITH_BLOCK_SIZE WIDEST
#define SMITH_JET_LANES UNKNOWN_COUNT
#define SMITH_JET_LEVELS LEVELS
#define SMITH_JET_DEPTH DEPTH
#include "smith_algebraic.h"
#include "smith_jet.h"
#include "smith_newton.h"
#include "smith_shifted.h"

typedef smith_row table_row;

/* A table's row j is what input j adds to each output. A comment gives a row's exact values where
 * its decimals are not exact; a row with none is exact as it stands, or irrational. */

/* What is read out of a step: u - y(t) and u' at the check point, u'(0), and u(1) - y(t). */
enum { CHECK_VALUE, CHECK_SLOPE, START_SLOPE, END_VALUE };

/* The check point, and the errors that a unit defect there and at 0 stand for. */
static const smith_real CHECK_POINT = 0.609375;
static const smith_real CHECK_GAIN = 1.0;
static const smith_real START_GAIN = 0.2041015625;

/* Above 1 where the nodes crowd towards the start, and so magnify what Newton's method leaves. */
enum { NEWTON_STRICTNESS = 1 };

/* The Taylor coefficients of x - 1 at the nodes. */
static const table_row FROM_END[] = {
    {{-0.9114120404872961, -0.5905331355592653, -0.21234053823915294, 0}},
};

/* D */
static const table_row DERIVATIVE[] = {
    {{5.644107875950089, -5.049214638391409, 3.4924661586254374, -6.9234882564454545}},
    {{1.92350727705471268, 1.2211000288946918, -3.9845178957824964, 6.595237669628144}},
    {{-0.5859014821038163, 1.7546809887608368, 0.6347920951552187, -12.17174941318269}},
    {{0.17387835257424572, -0.4347914612125814, 1.822137598434254, 8.5}},
};

/* E */
static const table_row DERIVATIVE_KNOWN[] = {
    {{0}} /* this scheme has none */
};

/* The eigenvalues of D, which are the poles of the stability function: real and imaginary parts. */
static const table_row SHIFT[] = {
    {{4.787193103128466, 1.56747641689520812, 3.212806896871534, 4.773087433276642}},
};

/* T^-1 */
static const table_row TO_SHIFTED[] = {
    {{-1.7803308881220773, 17.961306567496397, 1.7803308881220773, -5.035182140182215}},
    {{3.6622496273331671, 5.389086980398026, -3.6622496273331671, -1.9435447710807653}},
    {{-0.43499129586490094, 1.5047422733833986, 0.43499129586490094, 1.9124428826628492}},
    {{0.9558268274079231, -0.545022919619392, 0.04417317259207692, -0.613448213184372}},
};

/* T */
static const table_row FROM_SHIFTED[] = {
    {{-0.011780899273297092, 0.04634447901554471, 0.33684760745917323, 1}},
    {{0.03545032992850723, 0.03220730760558414, 0.12606662117475273, 0}},
    {{0.06438121934219834, -0.19500201984527875, 0.2920998206132389, 1}},
    {{-0.04521623600114015, 0.0295537866977988155, 0.4338781205782137, 0}},
};

/* How much an error in each unknown weighs in Newton's method. */
static const table_row INFLUENCE[] = {
    {{0.25, 0.25, 0.25, 0.25}},
};

/* z for u = x, x^2, ... */
static const table_row MONOMIAL[] = {
    {{0.088587959512703947, 0.4094668644407347, 0.787659461760847, 1}},
    {{0.007847826570624474, 0.167663113074927, 0.62040742770138729, 1}},
    {{0.0006952229425012032, 0.06865248919316272, 0.488669780575706343, 1}},
};

/* The readout, from z and from k. */
static const table_row READOUT[] = {
    {{-0.4684210521956552, 0.7146655291991435, 17.80758523451451, 0}},
    {{0.7531840345454645, -3.470534540666625, -2.377913037068107, 0}},
    {{0.560440193790976, 3.3645993276295909, 0.8203278025535995, 0}},
    {{-0.09896846115589142, -0.2924003601074219, -0.25, 1}},
};
static const table_row READOUT_KNOWN[] = {
    {{0}} /* this scheme has none */
};

/* The coefficients of (x - 1), (x - 1)^2, ... in u, from z and from k. */
static const table_row ENDING[] = {
    {{-6.9234882564454545, -51.253208670473256, -99.54353780612466}},
    {{6.595237669628144, 44.89124313422396, 72.374686296631605}},
    {{-12.17174941318269, -46.13803446375071, -56.58114849050695}},
    {{8.5, 22.5, 23.75}},
};
static const table_row ENDING_KNOWN[] = {
    {{0}} /* this scheme has none */
};

/* The Chebyshev coefficients of (u(x) - y(t)) / x on [0, 1], from k and then from z. */
static const struct {
    smith_real coefficient[CONDITIONS];
} DENSE[] = {
    {{4.092416907992569, -7.178360823754227, 4.811375709264685, -1.7254317935030267}},
    {{0.41379545439817834, 0.12399774253293532, -1.602751972932232, 1.0649587760011183}},
    {{0.41566263760925286, 0.29655058122129183, -0.005498736332453129, -0.7067144824980916}},
    {{0.140625, 0.3515625, 0.234375, 0.2734375}},
};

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

/* ---- The step ---- */

typedef struct {
    bool has_past; /* a step has been taken since the last restart */
    bool has_jacobian;
    int jacobian_age;         /* in attempts */
    smith_real factored_step; /* 0 if there are no factors */
    smith_real rate;          /* of Newton's method, when it last ran */
} step_memory;

/* The tolerance of an algebraic unknown is raised to so many times its estimated round-off, which
 * comes from the other states and so stays however short the step is. */
#define ROUNDING_FLOOR (256 * SMITH_EPSILON)

/* Whether a correction is lost in the rounding of values of this size. */
static inline bool is_rounding_noise(smith_real correction, smith_real size)
{
    enum { ROUNDINGS = 1024 };
    return fabs(correction) <= ROUNDINGS * AMPLIFICATION * SMITH_EPSILON * size;
}

/* Measured from the end, no node can round to a time past it. */
SMITH_INLINE smith_real time_of(const step_request *step, smith_real from_end)
{
    return step->t_next + step->h * from_end;
}

/* The unknowns start as zero, from the last step's polynomial, or as they were kept. */
typedef enum { GUESS_ZERO, GUESS_EXTRAPOLATED, GUESS_KEPT } first_guess;

typedef smith_status step_solver(smith_stepper *s, const step_request *step, smith_trial *trial);

#define IN_EVERY_ITERATION static

/* At this size a new Jacobian and its factors cost less than the iterations that they save. */
enum { REUSES_FACTORS = 0 };

#define PIVOTED(count) (count)

/* The arrays of the workspace for n states. */
#define STEP_ARRAYS(X, n) \
    X(smith_block, z, n) /* the unknowns of the step on trial */ \
    X(smith_block, k, n) /* the coefficients of x, x^2, ... at its start */ \
    X(smith_block, readout, n) \
    X(smith_block, taken_z, n) /* the same for the last step taken */ \
    X(smith_block, taken_k, n) \
    X(smith_block, ending, n) /* k for the next step, were it as long */ \
    X(smith_block, u, n) \
    X(smith_block, slopes, n) \
    X(smith_block, residual, n) \
    X(smith_block, dense, PIVOTED(SQUARE(n))) /* factors with pivoting */ \
    MATRIX_ARRAYS(X, n) \
    X(smith_real, y, n) \
    X(smith_real, y_before, n) \
    X(smith_real, y_end, n) \
    X(smith_real, carry, n) /* what rounding has left out of y */ \
    X(smith_real, peak, n)  /* the largest |y| so far */ \
    X(smith_real, rounding_floor, TAKES_MASS ? (n) : 1) \
    X(smith_real, point, n) \
    X(smith_real, f, n) \
    X(smith_real, slope, n) \
    X(smith_real, scratch, SCRATCH(n)) \
    X(size_t, pivots, PIVOTED((n)*SMITH_PAIRS))

/* A block has each real part beside its imaginary part, so every product would take shuffles. Where
 * a block is an even number of machine vectors, the factors keep real parts in one vector and
 * imaginary parts in the next instead. */
enum { IS_SPLIT = 0, IMAGINARY = 0 }; /* dense factors pivot each system by itself */

/* From either arrangement to the other. */
SMITH_INLINE smith_block rearranged(smith_block a)
{
#if SMITH_WIDTH > 1
    for (int p = 0; IS_SPLIT && p < SMITH_PARTS; p += 2) {
        const smith_part first = a.part[p], second = a.part[p + IMAGINARY];
        a.part[p] = SMITH_PICK_FROM(first, second, 0, SMITH_WIDTH);
        a.part[p + IMAGINARY] = SMITH_PICK_FROM(first, second, 1, SMITH_WIDTH + 1);
    }
#endif
    return a;
}

/* smith_vapply to the lanes that x had before it was rearranged. */
SMITH_INLINE smith_block apply_rearranged(const smith_row *rows, int count, const smith_block *x)
{
    if (!IS_SPLIT || SMITH_WIDTH == 1)
        return smith_vapply(rows, count, x);
    smith_block sum = smith_vscale(smith_lane(x, 0), smith_vload(rows));
    SMITH_UNROLL
    for (int j = 1; j < count; j++) {
        const int lane = j + (j % 2 - j / SMITH_WIDTH % 2) * (SMITH_WIDTH - 1);
        sum = smith_vadd(sum, smith_vscale(smith_lane(x, lane), smith_vload(&rows[j])));
    }
    return sum;
}

#define SQUARE(n) smith_size_product(n, n)
#define MATRIX_ARRAYS(X, n) \
    X(smith_real, jacobian, SQUARE(n)) \
    X(smith_real, perturbed_f, n)
#define DECLARE_ARRAY(type, name, count) type *name;
#define TAKE_ARRAY(type, name, count) w->name = smith_take(arena, 1, count, sizeof(type));

typedef struct {
    system_work system;
    step_memory memory;
    smith_block times; /* the Taylor coefficients of t at the nodes */
    STEP_ARRAYS(DECLARE_ARRAY, 0)
} step_work;

static step_work *take_work(smith_arena *arena, size_t size)
{
    step_work counted, *placed = smith_take(arena, 1, 1, sizeof *placed);
    step_work *w = placed != NULL ? placed : &counted;
    STEP_ARRAYS(TAKE_ARRAY, size)
    return placed;
}

static bool accepts_system(const smith_system *system)
{
    return system->size > 0 && system->reduce == NULL && (TAKES_MASS || system->mass == NULL);
}

static smith_real motion_of(const smith_stepper *s, size_t i)
{
    return smith_lane(&((const step_work *)s->work)->z[i], LAST);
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

/* F from u, into the residual. */
static smith_status evaluate_nodes(const step_work *w)
{
    smith_status status = SMITH_OK;
    for (int lane = 0; status == SMITH_OK && lane < UNKNOWNS; lane++) {
        if (smith_level[lane] > 0)
            continue;
        if (DEPTH == 1) {
            EACH_STATE (i, w)
                w->point[i] = smith_lane(&w->u[i], lane);
            status = system_rates(&w->system, 0, smith_lane(&w->times, lane), w->point, w->f);
            EACH_STATE (i, w)
                smith_lanes(&w->residual[i])[lane] = w->f[i];
        } else {
            const series_room *room = w->system.rooms;
            const smith_series t = smith_jet_read(&w->times, lane);
            EACH_STATE (i, w)
                room->y[i] = smith_jet_read(&w->u[i], lane);
            status = system_series(&w->system, 0, t);
            EACH_STATE (i, w)
                smith_jet_write(&w->residual[i], lane, &room->f[i], t.terms);
        }
    }
    return status;
}

static smith_real jacobian_cost(const step_work *w)
{
    (void)w;
    return 0;
}

static smith_real factor_cost(const step_work *w)
{
    (void)w;
    return 0;
}

static void layout_guess(smith_stepper *s, first_guess guess)
{
    step_work *w = s->work;
    guess = UNKNOWNS > 0 ? guess : GUESS_ZERO; /* an explicit scheme has no table for it */
    EACH_STATE (i, w) {
        w->z[i] = guess == GUESS_EXTRAPOLATED ? smith_vapply(MONOMIAL, GUESS_TERMS, &w->k[i])
                  : guess == GUESS_KEPT       ? w->taken_z[i]
                                              : smith_vsplat(0);
        w->u[i] = smith_voffset(w->y[i], w->z[i]);
    }
}

static void layout_keep(smith_stepper *s)
{
    step_work *w = s->work;
    memcpy(w->taken_z, w->z, SIZE(w) * sizeof *w->z);
}

static smith_real layout_move(const step_work *w, size_t i)
{
    return smith_lane(&w->z[i], LAST);
}

static smith_real layout_kept_move(const step_work *w, size_t i)
{
    return smith_lane(&w->taken_z[i], LAST);
}

static smith_status layout_linearise(smith_stepper *s, const step_request *step)
{
    step_work *w = s->work;
    for (size_t i = 0; i < SIZE(w); i++)
        w->point[i] = smith_lane(&w->u[i], MIDDLE);
    return evaluate_jacobian(s, time_of(step, FROM_END->lane[MIDDLE]));
}

/* Turns J into -h J. An entry that is not finite is dropped: it costs iterations, not accuracy.
 * False if the square of an entry could overflow. */
static bool scale_jacobian(step_work *w, smith_real h)
{
    enum { HEADROOM = 16 };
    const smith_real limit = 1 / SMITH_TINY / HEADROOM;
    smith_block squares = smith_vsplat(0);
    size_t e = 0;
    for (smith_block some; e + SMITH_LANES <= ENTRY_COUNT(w); e += SMITH_LANES) {
        SMITH_EACH_PART (p) {
            memcpy(&some.part[p], w->jacobian + e + (size_t)p * SMITH_WIDTH, sizeof(smith_part));
            some.part[p] *= -h;
            memcpy(w->jacobian + e + (size_t)p * SMITH_WIDTH, &some.part[p], sizeof(smith_part));
        }
        squares = smith_vadd(squares, smith_vtimes(some, some));
    }
    smith_real total = e > 0 ? smith_vtotal(squares) : 0;
    for (; e < ENTRY_COUNT(w); e++) {
        w->jacobian[e] *= -h;
        total += w->jacobian[e] * w->jacobian[e];
    }
    bool fits = true;
    for (e = 0; !(total < limit * limit) && e < ENTRY_COUNT(w); e++) {
        w->jacobian[e] = isfinite(w->jacobian[e]) ? w->jacobian[e] : 0;
        fits = fits && fabs(w->jacobian[e]) < limit;
    }
    return fits;
}

static bool factor_with_pivoting(step_work *w, smith_block shift)
{
    const size_t n = SIZE(w);
    memset(w->dense, 0, n * n * sizeof *w->dense);
    EACH_ENTRY (e, w)
        w->dense[ENTRY_ROW(w, e) * n + ENTRY_COLUMN(w, e)] = smith_creal(w->jacobian[e]);
    for (size_t e = 0; HAS_MASS(w) && e < MASS_ENTRIES(w); e++) {
        smith_block *entry = &w->dense[MASS_ROW(w, e) * n + MASS_COLUMN(w, e)];
        *entry = smith_vadd(*entry, smith_vscale(MASS(w)[e], shift));
    }
    for (size_t i = 0; !HAS_MASS(w) && i < n; i++)
        w->dense[i * n + i] = smith_vadd(w->dense[i * n + i], shift);
    return smith_dense_factor(w->dense, w->pivots, n);
}

/* Factors shift M - h J. */
static bool factor_shifted(smith_stepper *s, smith_block shift)
{
    step_work *w = s->work;
    return factor_with_pivoting(w, shift);
}

static void solve_pivoted(step_work *w)
{
    for (size_t i = 0; IS_SPLIT && i < SIZE(w); i++)
        w->residual[i] = rearranged(w->residual[i]);
    smith_dense_solve(w->dense, w->pivots, SIZE(w), w->residual);
    for (size_t i = 0; IS_SPLIT && i < SIZE(w); i++)
        w->residual[i] = rearranged(w->residual[i]);
}

/* Solves the factored systems in the residual, which is rearranged. */
SMITH_INLINE void solve_shifted(step_work *w)
{
    solve_pivoted(w);
}

/* The lanes try the equations' rounding errors with different signs. */
static void estimate_rounding_floor(step_work *w)
{
    smith_real *errors = w->rounding_floor;
    memset(errors, 0, SIZE(w) * sizeof *errors);
    EACH_ENTRY (e, w)
        errors[ENTRY_ROW(w, e)] += fabs(w->jacobian[e] * w->point[ENTRY_COLUMN(w, e)]);
    EACH_STATE (i, w)
        for (int l = 0; l < SMITH_LANES; l++)
            smith_lanes(&w->residual[i])[l] = (i >> l % 4) % 2 == 0 ? errors[i] : -errors[i];
    solve_shifted(w);
    EACH_STATE (i, w) {
        smith_real sum = 0;
        for (int l = 0; l < SMITH_LANES; l++)
            sum += fabs(smith_lane(&w->residual[i], l));
        errors[i] = isfinite(sum) ? ROUNDING_FLOOR * sum / SMITH_LANES : 0;
    }
}

static smith_status layout_factor(smith_stepper *s, const step_request *step)
{
    step_work *w = s->work;
    /* Unused lanes get a shift too, so that they stay finite. */
    smith_block shift = smith_vload(SHIFT);
    for (int l = 2 * SHIFTS; l < SMITH_LANES; l++)
        smith_lanes(&shift)[l] = SHIFT[0].lane[l % 2];
    if (!scale_jacobian(w, step->h) || !factor_shifted(s, shift))
        return SMITH_SINGULAR;
    if (HAS_MASS(w))
        estimate_rounding_floor(w);
    return SMITH_OK;
}

/* The reciprocal of the error allowed in a state that moves to this value. */
SMITH_INLINE smith_real error_weight(const step_work *w, const smith_tolerance *tolerance, size_t i,
                                     smith_real to)
{
    const smith_real allowed = smith_allowed(tolerance, i, smith_larger(fabs(w->y[i]), fabs(to)));
    return 1 / (HAS_MASS(w) ? smith_larger(allowed, w->rounding_floor[i]) : allowed);
}

/* The residual of state i is `rate` less M times the slopes. Without M that is known at once, and
 * with it only after subtract_slopes. */
SMITH_INLINE void set_residual(step_work *w, size_t i, smith_block rate, smith_block slope)
{
    w->residual[i] = HAS_MASS(w) ? rate : smith_vsub(rate, slope);
    if (HAS_MASS(w))
        w->slopes[i] = slope;
}

SMITH_INLINE void subtract_slopes(step_work *w)
{
    (void)w;
    for (size_t e = 0; HAS_MASS(w) && e < MASS_ENTRIES(w); e++) {
        smith_block *row = &w->residual[MASS_ROW(w, e)];
        *row = smith_vsub(*row, smith_vscale(MASS(w)[e], w->slopes[MASS_COLUMN(w, e)]));
    }
}

/* It leaves the correction in the residual. */
IN_EVERY_ITERATION smith_status layout_iterate(smith_stepper *s, const step_request *step,
                                               smith_real *size)
{
    step_work *w = s->work;
    const smith_tolerance *tolerance = step->tolerance;
    const smith_real h = step->h;
    const smith_status status = evaluate_nodes(w);
    if (status != SMITH_OK)
        return status;
    /* The residual is formed before T is applied, so T's conditioning costs no accuracy. */
    EACH_STATE (i, w)
        set_residual(w, i, smith_vscale(h, w->residual[i]),
                     smith_vcombine(smith_vapply(DERIVATIVE, UNKNOWNS, &w->z[i]), DERIVATIVE_KNOWN,
                                    KNOWN, &w->k[i]));
    subtract_slopes(w);
    EACH_STATE (i, w)
        w->residual[i] = rearranged(smith_vapply(TO_SHIFTED, UNKNOWNS, &w->residual[i]));
    solve_shifted(w);
    EACH_STATE (i, w) {
        w->residual[i] = apply_rearranged(FROM_SHIFTED, 2 * SHIFTS, &w->residual[i]);
        w->z[i] = smith_vadd(w->z[i], w->residual[i]);
        w->u[i] = smith_voffset(w->y[i], w->z[i]);
    }
    /* In one loop with the last, the divisions would hold the products up. */
    smith_block squares = smith_vsplat(0);
    EACH_STATE (i, w) {
        const smith_real weight = error_weight(w, tolerance, i, smith_lane(&w->u[i], LAST));
        const smith_block weighted = smith_vscale(weight, w->residual[i]);
        squares = smith_vadd(squares, smith_vtimes(weighted, weighted));
    }
    *size = sqrt(smith_vtotal(smith_vtimes(squares, smith_vload(INFLUENCE))) *
                 (1 / (smith_real)SIZE(w)));
    return SMITH_OK;
}

/* A correction may be lost in the rounding of its own state, or of those that drive it. */
static smith_status layout_judge_noise(smith_stepper *s)
{
    step_work *w = s->work;
    EACH_STATE (i, w)
        w->f[i] = smith_larger(w->peak[i], fabs(smith_lane(&w->u[i], LAST)));
    memcpy(w->point, w->f, SIZE(w) * sizeof *w->f);
    EACH_ENTRY (e, w)
        w->f[ENTRY_ROW(w, e)] +=
            smith_smaller(fabs(w->jacobian[e]), 1) * w->point[ENTRY_COLUMN(w, e)];
    EACH_STATE (i, w)
        if (!is_rounding_noise(smith_lane(&w->residual[i], LAST), w->f[i]))
            return SMITH_NO_CONVERGENCE;
    return SMITH_OK;
}

static smith_status start_consistently(smith_stepper *s)
{
    step_work *w = s->work;
    /* A block has at least four lanes, so two idle arrays give the room that this needs. */
    return make_consistent(s, smith_lanes(w->dense), smith_lanes(w->u));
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

static smith_status reset_step(smith_stepper *s)
{
    step_work *w = s->work;
    memset(w->residual, 0, SIZE(w) * sizeof *w->residual);
    memset(w->taken_z, 0, SIZE(w) * sizeof *w->taken_z);
    memset(w->carry, 0, SIZE(w) * sizeof *w->carry);
    memset(w->peak, 0, SIZE(w) * sizeof *w->peak);
    return SMITH_OK;
}

static smith_status layout_restart(smith_stepper *s)
{
    step_work *w = s->work;
    memset(w->z, 0, SIZE(w) * sizeof *w->z);
    const smith_status status = HAS_MASS(w) ? start_consistently(s) : SMITH_OK;
    if (status != SMITH_OK)
        return status;
    for (size_t i = 0; i < SIZE(w); i++) {
        w->peak[i] = smith_larger(w->peak[i], fabs(w->y[i]));
        w->carry[i] = rounding_left(w->carry[i], w->y[i]);
    }
    return SMITH_OK;
}

static inline smith_real *layout_known(step_work *w, size_t i, int j)
{
    return smith_lanes(&w->k[i]) + j;
}

SMITH_INLINE void layout_start(smith_stepper *s, const step_request *step, bool is_carried)
{
    step_work *w = s->work;
    const smith_real h = step->h;
    w->times = smith_voffset(step->t_next, smith_vscale(h, smith_vload(FROM_END)));
    if (!is_carried) {
        EACH_STATE (i, w) {
            w->k[i] = smith_vsplat(0);
            *layout_known(w, i, 0) = h * w->slope[i];
        }
        return;
    }
    const smith_real ratio = h * (1 / s->step); /* which need not wait for h */
    smith_row powers = {{ratio}};
    SMITH_UNROLL
    for (int l = 1; l < SMITH_LANES; l++)
        powers.lane[l] = l < CARRIED_TERMS ? powers.lane[l - 1] * ratio : 0;
    EACH_STATE (i, w)
        w->k[i] = smith_vtimes(w->ending[i], smith_vload(&powers));
}

static smith_status layout_finish(smith_stepper *s, smith_trial *trial)
{
    step_work *w = s->work;
    trial->end = w->y_end;
    EACH_STATE (i, w) {
        w->readout[i] = smith_vcombine(smith_vapply(READOUT, UNKNOWNS, &w->z[i]), READOUT_KNOWN,
                                       KNOWN, &w->k[i]);
        w->y_end[i] = w->y[i] + (smith_lane(&w->readout[i], END_VALUE) + w->carry[i]);
        if (!isfinite(w->y_end[i]))
            return SMITH_NOT_FINITE;
    }
    return SMITH_OK;
}

static smith_status layout_estimate(smith_stepper *s, const step_request *step, smith_real *error)
{
    step_work *w = s->work;
    const smith_tolerance *tolerance = step->tolerance;
    const smith_real h = step->h;
    EACH_STATE (i, w)
        w->point[i] = w->y[i] + smith_lane(&w->readout[i], CHECK_VALUE);
    const smith_status status = evaluate(s, s->t + CHECK_POINT * h, w->point, w->f);
    if (status != SMITH_OK)
        return status;
    const smith_block check_gain = rearranged(smith_cconstant(CHECK_GAIN, 0));
    const smith_block start_gain = rearranged(smith_cconstant(0, START_GAIN));
    EACH_STATE (i, w) {
        const smith_real at_check = smith_lane(&w->readout[i], CHECK_SLOPE);
        const smith_real at_start =
            smith_lane(&w->readout[i], START_SLOPE) - smith_lane(&w->k[i], 0);
        set_residual(
            w, i, smith_vscale(h * w->f[i], check_gain),
            smith_vadd(smith_vscale(at_check, check_gain), smith_vscale(at_start, start_gain)));
    }
    subtract_slopes(w);
    if (UNKNOWNS > 0)
        solve_shifted(w);
    smith_block squares = smith_vsplat(0);
    EACH_STATE (i, w) {
        const smith_real weight = error_weight(w, tolerance, i, w->y_end[i]);
        const smith_block weighted = smith_vscale(weight, w->residual[i]);
        squares = smith_vadd(squares, smith_vtimes(weighted, weighted));
    }
    squares = rearranged(squares);
    *error = sqrt((smith_lane(&squares, 0) + smith_lane(&squares, 1)) * (1 / (smith_real)SIZE(w)));
    return SMITH_OK;
}

SMITH_INLINE smith_status layout_lead(smith_stepper *s, const step_request *step,
                                      smith_trial *trial, step_solver *solver)
{
    return solver(s, step, trial);
}

static void layout_accept(smith_stepper *s)
{
    step_work *w = s->work;
    EACH_STATE (i, w) {
        w->ending[i] =
            smith_vcombine(smith_vapply(ENDING, UNKNOWNS, &w->z[i]), ENDING_KNOWN, KNOWN, &w->k[i]);
        w->taken_z[i] = w->z[i];
        w->taken_k[i] = w->k[i];
        const smith_real change = smith_lane(&w->readout[i], END_VALUE) + w->carry[i];
        w->carry[i] = s->was_raised && w->y_end[i] == 0 ? 0 : change - (w->y_end[i] - w->y[i]);
        w->y_before[i] = w->y[i];
        w->y[i] = w->y_end[i];
        w->peak[i] = smith_larger(w->peak[i], fabs(w->y[i]));
    }
}

static void layout_combine(const smith_stepper *s, const smith_real *weights, smith_real x,
                           smith_real *y)
{
    const step_work *w = s->work;
    EACH_STATE (i, w) {
        smith_real sum = 0;
        for (int j = 0; j < KNOWN; j++)
            sum += weights[j] * smith_lane(&w->taken_k[i], j);
        for (int j = 0; j < UNKNOWNS; j++)
            sum += weights[KNOWN + j] * smith_lane(&w->taken_z[i], j);
        y[i] = w->y_before[i] + x * sum;
    }
}

/* ---- The start of a step ---- */

/* k comes from the last step's polynomial where it can, since unlike the equation that does not
 * magnify stiff errors. */
SMITH_INLINE smith_status start_step(smith_stepper *s, const step_request *step)
{
    const bool has_past = ((const step_work *)s->work)->memory.has_past;
    const smith_status status = has_past && !CARRIES_START
                                    ? smith_status_of_all(s, evaluate(s, s->t, s->y, s->slope))
                                    : SMITH_OK;
    layout_start(s, step, has_past && CARRIES_START);
    return status;
}

/* ---- Newton's method ---- */

enum {
    /* A fixed step cannot be shortened, so it persists this long. */
    MAX_FIXED_ITERATIONS = 100,
    /* It takes a new Jacobian when a correction falls by less than this factor. */
    SLOW_FALL = 4,
    /* A Jacobian can go stale without slowing the iteration, so none serves more attempts. */
    MAX_JACOBIAN_AGE = 20
};

/* Factors for this step, with a new Jacobian from the present guess unless there is one. */
static smith_status factor_shifts(smith_stepper *s, const step_request *step)
{
    step_memory *memory = &((step_work *)s->work)->memory;
    smith_status status = SMITH_OK;
    if (!memory->has_jacobian) {
        s->statistics.jacobians++;
        memory->jacobian_age = 0;
        status = layout_linearise(s, step);
    }
    if (status == SMITH_OK) {
        s->statistics.factorisations++;
        status = layout_factor(s, step);
    }
    memory->has_jacobian = REUSES_FACTORS && status == SMITH_OK;
    memory->factored_step = memory->has_jacobian ? step->h : 0;
    return status;
}

/* The slowest contraction at which to reuse work that costs so many solves. Little work is not
 * worth saving, since an old Jacobian soon costs an iteration. */
static smith_real reuse_threshold(smith_real cost)
{
    enum { NEGLIGIBLE_COST = 3, COST_OF_STALLING = 150 };
    const smith_real slowest = (smith_real)0.2;
    return smith_smaller((cost - NEGLIGIBLE_COST) / COST_OF_STALLING, slowest);
}

/* Forgets the Jacobian and the factors, unless the last step says that they will serve. Factors for
 * a step of another length contract by about the relative difference. */
static void review_factors(step_work *w, smith_real h)
{
    step_memory *memory = &w->memory;
    const smith_real limit = reuse_threshold(jacobian_cost(w) + factor_cost(w));
    const bool is_young = ++memory->jacobian_age < MAX_JACOBIAN_AGE;
    if (is_young && memory->rate <= limit && fabs(h - memory->factored_step) <= limit * fabs(h))
        return;
    memory->factored_step = 0;
    memory->has_jacobian = memory->has_jacobian && is_young &&
                           SLOW_FALL * memory->rate <= reuse_threshold(jacobian_cost(w));
}

static bool has_old_jacobian(const step_memory *memory)
{
    return REUSES_FACTORS && memory->jacobian_age > 0;
}

/* An old Jacobian that is far too stiff makes corrections small without making them right. So with
 * one, the corrections must be seen to shrink. */
static bool is_trusted(const step_memory *memory)
{
    return !has_old_jacobian(memory) || 2 * memory->rate < 1;
}

IN_EVERY_ITERATION smith_status iterate(smith_stepper *s, const step_request *step,
                                        smith_real *size)
{
    s->statistics.evaluations += NODES;
    s->statistics.iterations++;
    const smith_status status = layout_iterate(s, step, size);
    return status == SMITH_OK && isnan(*size) ? SMITH_NOT_FINITE : status;
}

static smith_status solve_to_tolerance(smith_stepper *s, const step_request *step,
                                       smith_trial *trial)
{
    step_memory *memory = &((step_work *)s->work)->memory;
    smith_newton newton =
        smith_newton_stricter(smith_newton_start(s->method, step->tolerance), NEWTON_STRICTNESS);
    smith_verdict verdict = SMITH_ITERATE;
    while (verdict == SMITH_ITERATE || (newton.count == 1 && has_old_jacobian(memory))) {
        smith_real size = 0;
        const smith_status status = iterate(s, step, &size);
        if (status != SMITH_OK)
            return status;
        if (REUSES_FACTORS)
            memory->rate = newton.size > 0 ? size / newton.size : 1;
        verdict = smith_newton_judge(&newton, size);
    }
    /* The control need not hear of what an old Jacobian is to blame for. */
    trial->contraction = has_old_jacobian(memory) ? 0 : newton.rate;
    return verdict == SMITH_CONVERGED && is_trusted(memory) ? SMITH_OK : SMITH_NO_CONVERGENCE;
}

static smith_status solve_to_rounding(smith_stepper *s, const step_request *step)
{
    step_memory *memory = &((step_work *)s->work)->memory;
    smith_real size = (smith_real)INFINITY;
    memory->rate = 1;
    for (int count = 0; count < MAX_FIXED_ITERATIONS; count++) {
        const smith_real last_size = size;
        smith_status status = iterate(s, step, &size);
        const bool is_far = size * sqrt(SMITH_EPSILON) > 1;
        if (count == 1 || (count > 1 && is_far))
            memory->rate = last_size > 0 ? size / last_size : 1;
        if (status != SMITH_OK || (size <= 1 && is_trusted(memory)))
            return status;
        if (count > 0 && !is_trusted(memory))
            return SMITH_NO_CONVERGENCE;
        status = count > 0 && size >= last_size ? layout_judge_noise(s) : SMITH_NO_CONVERGENCE;
        if (status != SMITH_NO_CONVERGENCE)
            return status;
        if (is_far && SLOW_FALL * size > last_size) {
            memory->has_jacobian = false;
            status = factor_shifts(s, step);
            if (status != SMITH_OK)
                return status;
        }
    }
    return layout_judge_noise(s);
}

/* From the present guess, with no early end and no second try. What is left is about
 * size rate / (1 - rate), and one correction shows no rate. */
static smith_status solve_in_budget(smith_stepper *s, const step_request *step)
{
    const smith_budget *budget = s->budget;
    const smith_tolerance tolerance = {.relative = budget->rtol, .absolute = budget->atol};
    step_request judged = *step;
    judged.tolerance = &tolerance;
    ((step_work *)s->work)->memory.has_jacobian = false;
    smith_status status = UNKNOWNS > 0 ? factor_shifts(s, &judged) : SMITH_OK;
    smith_real size = 0, last_size = 0;
    for (int count = 0; UNKNOWNS > 0 && status == SMITH_OK && count < budget->iterations; count++) {
        last_size = size;
        status = iterate(s, &judged, &size);
    }
    if (size > 1 && !(size * size <= last_size - size))
        s->is_unconverged = true;
    return status;
}

SMITH_INLINE smith_status solve_from_guess(smith_stepper *s, const step_request *step,
                                           first_guess guess, smith_trial *trial)
{
    layout_guess(s, guess);
    if (UNKNOWNS == 0)
        return SMITH_OK;
    const smith_status status =
        REUSES_FACTORS && ((const step_work *)s->work)->memory.factored_step != 0
            ? SMITH_OK
            : factor_shifts(s, step);
    if (status != SMITH_OK)
        return status;
    return step->is_fixed ? solve_to_rounding(s, step) : solve_to_tolerance(s, step, trial);
}

/* A failure is put down first to an old Jacobian. */
SMITH_INLINE smith_status solve_unknowns(smith_stepper *s, const step_request *step,
                                         first_guess guess, smith_trial *trial)
{
    step_work *w = s->work;
    if (s->budget != NULL) {
        layout_guess(s, guess);
        return solve_in_budget(s, step);
    }
    if (REUSES_FACTORS)
        review_factors(w, step->h);
    for (;;) {
        const bool was_old = w->memory.has_jacobian;
        const smith_status status = solve_from_guess(s, step, guess, trial);
        if (status == SMITH_OK)
            return status;
        w->memory.has_jacobian = false;
        w->memory.factored_step = 0;
        if (status == SMITH_STOPPED || !was_old)
            return status;
    }
}

/* ---- The root of a fixed step ----
 *
 * A fixed step cannot shrink, so its equations may have several roots, of which the true one is
 * that which continues from h = 0. */

enum {
    /* Newton's method that ends so soon has met no nonlinearity, and so no other root. */
    ITERATIONS_IF_LINEAR = 3,
    /* A state counts as no smaller than the largest over this. */
    SMALLEST_SCALE = 1024,
    /* The root is followed up from the step over this, or over a power of it, by increments of at
     * most half, and at least the step over this. */
    FIRST_DIVISION = 1024,
    MOST_INCREMENTS = 256
};

static smith_real least_scale(const smith_stepper *s)
{
    smith_real largest = 0;
    for (size_t i = 0; i < s->size; i++)
        largest = smith_larger(largest, fabs(s->y[i]));
    return smith_largest_of_all(s, largest) / SMALLEST_SCALE + SMITH_TINY;
}

/* Whether the states have moved against k_0, or one that must stay positive has not. */
static bool is_in_doubt(smith_stepper *s, smith_real h)
{
    step_work *w = s->work;
    const smith_real least = least_scale(s);
    smith_real along = 0;
    bool has_fallen = false;
    for (size_t i = 0; i < SIZE(w); i++) {
        const smith_real move = layout_move(w, i), weight = 1 / (fabs(s->y[i]) + least);
        along += weight * move * (weight * *layout_known(w, i, 0));
        has_fallen |= s->stays_positive != NULL && s->stays_positive[i] && h > 0 && s->y[i] >= 0 &&
                      SMALLEST_SCALE * (s->y[i] + move) < -least;
    }
    return smith_sum_of_all(s, along) < -SMITH_EPSILON || smith_any_of_all(s, has_fallen);
}

/* The largest change since the kept root, and the largest move, each relative to its state. */
static smith_real distance_from_kept(const smith_stepper *s, smith_real *size)
{
    const step_work *w = s->work;
    const smith_real least = least_scale(s);
    smith_real distance = 0;
    *size = 0;
    for (size_t i = 0; i < SIZE(w); i++) {
        const smith_real move = layout_move(w, i), weight = 1 / (fabs(s->y[i]) + least);
        distance = smith_larger(distance, weight * fabs(move - layout_kept_move(w, i)));
        *size = smith_larger(*size, weight * fabs(move));
    }
    *size = smith_largest_of_all(s, *size);
    return smith_largest_of_all(s, distance);
}

static smith_status solve_part(smith_stepper *s, step_request step, smith_real part,
                               first_guess guess, smith_trial *trial)
{
    step.t_next -= (1 - part) * step.h;
    step.h *= part;
    ((step_work *)s->work)->memory = (step_memory){0};
    const smith_status status = start_step(s, &step);
    return status == SMITH_OK ? solve_unknowns(s, &step, guess, trial) : status;
}

/* A root counts as the same one if it has moved by less than it had in all. */
static smith_status follow_root(smith_stepper *s, step_request step, smith_trial *trial)
{
    smith_real done = 0, part = (smith_real)1 / FIRST_DIVISION, farthest = 0;
    smith_status status = SMITH_OK;
    for (int count = 0; count < MOST_INCREMENTS && done < 1 && status != SMITH_STOPPED; count++) {
        smith_real size = 0;
        status = solve_part(s, step, part, done > 0 ? GUESS_KEPT : GUESS_ZERO, trial);
        if (status == SMITH_OK) {
            const bool has_jumped = distance_from_kept(s, &size) > farthest + sqrt(SMITH_EPSILON);
            status =
                (done > 0 ? has_jumped : is_in_doubt(s, step.h)) ? SMITH_NO_CONVERGENCE : status;
        }
        const smith_real increment = part - done;
        if (status == SMITH_OK) {
            layout_keep(s);
            farthest = smith_larger(farthest, size);
            done = part;
            part = smith_smaller(done + smith_smaller(2 * increment, done / 2), 1);
        } else if (done > 0 ? FIRST_DIVISION * increment > done : part > SMITH_EPSILON) {
            part = done + increment / (done > 0 ? 2 : FIRST_DIVISION);
        } else {
            break;
        }
    }
    return done == 1 || status != SMITH_OK ? status : SMITH_NO_CONVERGENCE;
}

static smith_status find_true_root(smith_stepper *s, step_request step, first_guess guess,
                                   smith_trial *trial)
{
    const long before = s->statistics.iterations;
    smith_status status = solve_unknowns(s, &step, guess, trial);
    if (status == SMITH_STOPPED ||
        (status == SMITH_OK &&
         (s->statistics.iterations - before <= ITERATIONS_IF_LINEAR || !is_in_doubt(s, step.h))))
        return status;
    /* From here on the step starts afresh, and the last one's dense output is lost. */
    s->t_before = s->t;
    s->reach = 0;
    status = s->has_mass ? SMITH_OK : smith_status_of_all(s, evaluate(s, s->t, s->y, s->slope));
    if (status != SMITH_OK)
        return status;
    status = solve_part(s, step, 1, GUESS_ZERO, trial);
    if (status == SMITH_STOPPED || (status == SMITH_OK && !is_in_doubt(s, step.h)))
        return status;
    const bool has_root = status == SMITH_OK;
    status = follow_root(s, step, trial);
    if (status == SMITH_OK || status == SMITH_STOPPED || !has_root)
        return status;
    smith_warn(s, SMITH_DOUBTFUL_ROOT, s->t);
    return solve_part(s, step, 1, GUESS_ZERO, trial);
}

/* ---- The whole step ---- */

static smith_status restart_step(smith_stepper *s)
{
    /* After an event the old Jacobian may be far off, and Newton's method slow to show it. */
    ((step_work *)s->work)->memory = (step_memory){0};
    return layout_restart(s);
}

/* The error is estimated from the defects u' - h f at the check point and at 0. They go through one
 * factored matrix, as the real and imaginary part, so that they stay bounded for stiff components.
 * The first sees the error of the dense output, stiff or not; the second sees a change in f before
 * the first node. */
static smith_status solve_step(smith_stepper *s, const step_request *step, smith_trial *trial)
{
    const first_guess guess =
        ((const step_work *)s->work)->memory.has_past ? GUESS_EXTRAPOLATED : GUESS_ZERO;
    smith_status status = start_step(s, step);
    if (status == SMITH_OK)
        status = step->is_fixed && UNKNOWNS > 0 && s->budget == NULL
                     ? find_true_root(s, *step, guess, trial)
                     : solve_unknowns(s, step, guess, trial);
    if (status == SMITH_OK)
        status = layout_finish(s, trial);
    if (status != SMITH_OK || step->is_fixed)
        return status;
    status = layout_estimate(s, step, &trial->error);
    return status == SMITH_OK && isnan(trial->error) ? SMITH_NOT_FINITE : status;
}

static smith_status attempt_step(smith_stepper *s, const step_request *step, smith_trial *trial)
{
    return layout_lead(s, step, trial, solve_step);
}

static void accept_step(smith_stepper *s)
{
    layout_accept(s);
    ((step_work *)s->work)->memory.has_past = true;
}

static void interpolate_step(const smith_stepper *s, smith_real x, smith_real *y)
{
    smith_real weights[CONDITIONS] = {0}, chebyshev = 1, previous = 2 * x - 1;
    for (int degree = 0; degree < CONDITIONS; degree++) {
        for (int j = 0; j < CONDITIONS; j++)
            weights[j] += DENSE[j].coefficient[degree] * chebyshev;
        const smith_real next = 2 * (2 * x - 1) * chebyshev - previous;
        previous = chebyshev;
        chebyshev = next;
    }
    layout_combine(s, weights, x, y);
}

#define STEP_TRAITS \
    .order = ORDER, .error_power = CONDITIONS + 1, .lanes = SMITH_WIDTH, \
    .rounding = AMPLIFICATION * SMITH_EPSILON, .is_unbounded_inside = KNOWN > 0 && UNKNOWNS > 0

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

size_t radau_4_workspace_size(size_t size)
{
    return size > 0 ? workspace_size(size) : 0;
}

smith_status radau_4_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system, smith_real t,
    const smith_real *y)
{
    const smith_status status = place_with_callbacks(s, workspace, bytes, system, t, y);
    return begin_stepper(s, status);
}

/* Made by stepsmith 0.2.0. SPDX-License-Identifier: 0BSD
 * This file is for radau_4. Its checksum is a648a0d104844e74. */
