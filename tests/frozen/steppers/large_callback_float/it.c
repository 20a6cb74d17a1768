/* stepsmith emit radau:3 --large --name it --real float -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * radau:3 has order 5 and is A-stable (alpha = 90 degrees).
 */

/* One step finds the polynomial u(x) = y(t + x h) that meets the equation at the nodes
 *     x = 0.155051..., 0.644949..., 1
 * The unknowns z are the Taylor coefficients of u - y(t) at each node above 0, each a vector over
 * the states. With k the coefficients at node 0, and F the coefficients of f(t, u),
 *     M (D z + E k) = h F.
 * D = T diag(shifts) T^-1 turns Newton's method into one solve with (shift / h) M - J for each real
 * eigenvalue or conjugate pair. Threads can share the nodes, the shifts, and pieces of the vectors.
 *
 * A table's row j is what input j adds to each output. A comment gives a row's exact values where
 * its decimals are not exact; a row with none is exact as it stands, or irrational.
 */
#include "it.h"

/* The lanes of a block are neighbouring states. */
#define SMITH_BLOCK_SIZE 8
#include "smith_arena.h"
#include "smith_block.h"
#include "smith_consistent.h"
#include "smith_newton.h"
#include "smith_threads.h"

enum {
    ORDER = 5,
    UNKNOWNS = 3,
    /* The nodes above 0. */
    NODES = 3,
    /* Conditions at node 0. */
    KNOWN = 0,
    CONDITIONS = KNOWN + UNKNOWNS,
    SHIFTS = 2,
    /* Taylor terms of the last step that make the first guess. */
    GUESS_TERMS = 3,
    /* Terms at the end of a step that the next one uses. */
    CARRIED_TERMS = 3,
    /* The unknowns at which the Jacobian is taken, and at the last node. */
    MIDDLE = 1,
    LAST = 2,
    /* Whether the last step's end gives the data at node 0. */
    CARRIES_START = 1,
    TAKES_MASS = 1,
    /* No table has longer rows, and no set of vectors more members. */
    WIDEST = 4
};

/* The power of x that each unknown is the coefficient of. A 0 begins a node. */
static const int LEVEL[WIDEST + 1] = {0, 0, 0};

typedef struct {
    smith_real to[WIDEST];
} table_row;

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

enum { MARGINS = 0 };

/* ---- Vectors ---- */

/* The pieces depend on the size alone, so sums come out the same on any number of threads. */
enum { MAX_PIECES = SMITH_MAX_THREADS, KEPT_TERMS = KNOWN > 0 ? KNOWN : 1 };

typedef struct {
    /* What the tasks report. The spare room keeps it off the cache lines that they read. */
    smith_real sums[MAX_PIECES];
    smith_status statuses[WIDEST + SMITH_LINE / sizeof(smith_status)];

    /* Vectors end in zeros, up to a whole block. */
    smith_block *z[WIDEST], *k[WIDEST];             /* of the step on trial */
    smith_block *taken_z[WIDEST], *taken_k[WIDEST]; /* of the last step taken */
    smith_block *u[WIDEST];
    smith_block *r[WIDEST];      /* F, then the right sides, then the solutions */
    smith_block *slopes[WIDEST]; /* with a mass matrix: D z + E k, before and after M */
    smith_block *heavy[WIDEST];
    smith_block *y, *y_before, *y_end, *slope, *point;
    smith_block *peak; /* the largest |y| so far */
    smith_block *blur; /* with algebraic equations: the error that rounding leaves */
    smith_real *scratch;
    smith_series *series_y[NODES + 1], *series_f[NODES + 1];

    smith_stepper *stepper;
    smith_system system;
    smith_linear linear;
    size_t blocks;
    int pieces, threads;
    smith_real total_size; /* over all processes */

    /* The step on trial. */
    smith_team *team; /* NULL on one thread */
    smith_trial *trial;
    smith_real h, t_next;
    const smith_tolerance *tolerance;
    bool extrapolates, is_fixed;

    smith_real taken_step;
    bool has_past;            /* false after a restart */
    bool has_jacobian, is_singular;
    int jacobian_age;         /* in attempts */
    smith_real factored_step; /* 0 if there are no factors */
    smith_real rate;          /* of Newton's method, when it last ran */
    smith_real start_shift;
} step_work;

#define EACH_BLOCK(b, w, piece) \
    for (size_t b = piece_start(w, piece), end = piece_start(w, (piece) + 1); (b) < end; (b)++)
/* NOLINTNEXTLINE(bugprone-macro-parentheses): j is a name */
#define EACH_BELOW(j, count) SMITH_UNROLL for (int j = 0; (j) < (count); (j)++)

static size_t piece_start(const step_work *w, int piece)
{
    return w->blocks * (size_t)piece / (size_t)w->pieces;
}

static bool has_mass(const step_work *w)
{
    return TAKES_MASS && w->linear.has_mass;
}

/* Block b of each of a set of vectors. */
SMITH_INLINE void load(smith_block *x, smith_block *const *vectors, int count, size_t b)
{
    EACH_BELOW (j, count)
        x[j] = vectors[j][b];
}

/* Asks early for blocks that another thread may hold. A loop has more streams than the processor
 * follows by itself. */
SMITH_INLINE void fetch_ahead(const step_work *w, smith_block *const *vectors, int count, size_t b)
{
    enum { AHEAD = 6 };
    EACH_BELOW (j, count)
        smith_prefetch(&vectors[j][b + AHEAD < w->blocks ? b + AHEAD : b]);
}

/* sum + one output of a table. */
SMITH_INLINE smith_block add_output(smith_block sum, const table_row *table, int output,
                                    const smith_block *x, int count)
{
    EACH_BELOW (j, count)
        if (table[j].to[output] != 0)
            sum = smith_vadd(sum, smith_vscale(table[j].to[output], x[j]));
    return sum;
}

/* Adding to -0 costs nothing. */
SMITH_INLINE smith_block output_of(const table_row *table, int output, const smith_block *x,
                                   int count)
{
    return add_output(smith_vsplat(-(smith_real)0), table, output, x, count);
}

/* The larger of |a| and |b|, lane by lane. */
SMITH_INLINE smith_block larger_size(smith_block a, smith_block b)
{
#if SMITH_WIDTH > 1
    const smith_part_index sign = (smith_part_index)smith_vsplat(-(smith_real)0).part[0];
    SMITH_EACH_PART (p) {
        const smith_part_index x = (smith_part_index)a.part[p] & ~sign;
        const smith_part_index y = (smith_part_index)b.part[p] & ~sign;
        const smith_part_index is_larger = (smith_part_index)((smith_part)x > (smith_part)y);
        a.part[p] = (smith_part)((x & is_larger) | (y & ~is_larger));
    }
#else
    SMITH_EACH_PART (p)
        a.part[p] = smith_larger(fabs(a.part[p]), fabs(b.part[p]));
#endif
    return a;
}

static smith_block allowed_one_by_one(const step_work *w, size_t b, smith_block size)
{
    for (size_t l = 0, i = b * SMITH_LANES; l < SMITH_LANES; l++, i++) {
        smith_real *lane = smith_lanes(&size) + l;
        *lane = i < w->system.size ? smith_allowed(w->tolerance, i, *lane) : 1;
    }
    return size;
}

/* The reciprocal of the error allowed in states that move to these values. */
SMITH_INLINE smith_block error_weight(const step_work *w, size_t b, smith_block to)
{
    const smith_tolerance *tolerance = w->tolerance;
    const smith_block size = larger_size(w->y[b], to);
    smith_block allowed =
        smith_vadd(smith_vsplat(tolerance->absolute), smith_vscale(tolerance->relative, size));
    if (tolerance->relatives != NULL || tolerance->absolutes != NULL)
        allowed = allowed_one_by_one(w, b, size);
    if (TAKES_MASS && w->is_singular)
        allowed = larger_size(allowed, w->blur[b]);
    return smith_vover(smith_vsplat(1), allowed);
}

static void each_piece(step_work *w, smith_task *task)
{
    smith_share(w->team, w->pieces, task, w);
}

/* The mean, over all states, of what the pieces have summed. */
static smith_real mean_of_pieces(const step_work *w)
{
    smith_real sum = 0;
    for (int piece = 0; piece < w->pieces; piece++)
        sum += w->sums[piece];
    return smith_sum_of_all(w->stepper, sum) / w->total_size;
}

/* Runs tasks that each leave a status. */
static smith_status each_of(step_work *w, int count, smith_task *task, bool is_reentrant)
{
    smith_status status = SMITH_OK;
    smith_share(is_reentrant ? w->team : NULL, count, task, w);
    for (int index = 0; index < count; index++)
        if (status == SMITH_OK || w->statuses[index] == SMITH_STOPPED)
            status = w->statuses[index];
    return smith_status_of_all(w->stepper, status);
}

/* ---- The system ---- */

static smith_status call_rates(const step_work *w, int copy, smith_real t, const smith_real *y,
                               smith_real *f)
{
    if (w->system.rhs != NULL)
        return smith_callback_status(w->system.rhs(t, y, f, w->system.data));
    (void)copy;
    return SMITH_BAD_ARGUMENT;
}

static smith_status rates_at(void *stepper, smith_real t, const smith_real *y, smith_real *f)
{
    smith_stepper *s = stepper;
    s->statistics.evaluations++;
    return smith_status_of_all(s, call_rates(s->work, 0, t, y, f));
}

/* It keeps the sign of y_j, and grows with its size, its motion and its past. */
static smith_real nudge_of(void *stepper, size_t j, smith_real y_j)
{
    const step_work *w = ((const smith_stepper *)stepper)->work;
    const smith_real motion = w->has_past ? fabs(smith_lanes(w->z[LAST])[j]) : 0;
    const smith_real size =
        smith_larger(fabs(y_j) + motion, smith_lanes(w->peak)[j] * sqrt(SMITH_EPSILON));
    return copysign(sqrt(SMITH_EPSILON) * (size > SMITH_TINY ? size : 1), y_j);
}

/* Measured from the end, no node can round to a time past it. */
static smith_real time_of(const step_work *w, int unknown)
{
    return w->t_next + w->h * FROM_END->to[unknown];
}

/* F at one node, from u. */
static void evaluate_node(void *work, int node)
{
    step_work *w = work;
    const int copy = w->team != NULL ? node : 0;
    int first = 0;
    for (int passed = 0; passed < node; passed += LEVEL[first] == 0)
        first++;
    w->statuses[node] =
        call_rates(w, copy, time_of(w, first), smith_lanes(w->u[first]), smith_lanes(w->r[first]));
}

static smith_status evaluate_nodes(step_work *w)
{
    return each_of(w, NODES, evaluate_node, true);
}

/* heavy = M slopes, for one of them. */
static void apply_mass(void *work, int j)
{
    step_work *w = work;
    w->linear.method->times_mass(w->linear.work, smith_lanes(w->slopes[j]),
                                 smith_lanes(w->heavy[j]));
    w->statuses[j] = SMITH_OK;
}

/* ---- Newton's method ---- */

enum { MAX_FIXED_ITERATIONS = 100, MAX_JACOBIAN_AGE = 20 };

static void factor_shift(void *work, int shift)
{
    step_work *w = work;
    const smith_real *parts = SHIFT->to + 2 * (size_t)shift;
    w->statuses[shift] =
        w->linear.method->factor(w->linear.work, (size_t)shift, parts[0] / w->h, parts[1] / w->h);
}

static void solve_shift(void *work, int shift)
{
    step_work *w = work;
    smith_block *const *parts = w->r + 2 * (size_t)shift;
    w->statuses[shift] = w->linear.method->solve(w->linear.work, (size_t)shift,
                                                 smith_lanes(parts[0]), smith_lanes(parts[1]));
}

/* Sets r[0] to the error that a relative error of 1 in these sizes of the states would leave in
 * each. The equations' errors get signs at random. */
static smith_status spread_errors(step_work *w, smith_block *sizes, bool all_one_way)
{
    smith_real *re = smith_lanes(w->r[0]), *im = smith_lanes(w->r[1]);
    w->linear.method->times_magnitudes(w->linear.work, smith_lanes(sizes), re);
    for (size_t i = 0; i < w->system.size; i++) {
        im[i] = re[i] * smith_scrambled(2 * i);
        re[i] *= all_one_way ? 1 : smith_scrambled(2 * i + 1);
    }
    const smith_status status = each_of(w, 1, solve_shift, false);
    for (size_t i = 0; i < w->system.size; i++)
        re[i] = fabs(re[i]) + fabs(im[i]);
    return status;
}

/* Rounding in the other states blurs an algebraic unknown however short the step is, so no finer
 * tolerance can be asked of it. */
static smith_status estimate_blur(step_work *w)
{
    const smith_status status = spread_errors(w, w->u[MIDDLE], false);
    for (size_t b = 0; b < w->blocks; b++)
        w->blur[b] = smith_vscale(128 * SMITH_EPSILON, w->r[0][b]);
    return status;
}

/* Factors for the present step, with a new Jacobian from the present guess unless there is one. */
static smith_status factor_shifts(smith_stepper *s)
{
    step_work *w = s->work;
    smith_status status = SMITH_OK;
    w->factored_step = 0;
    if (!w->has_jacobian) {
        const smith_point at = {time_of(w, MIDDLE), smith_lanes(w->u[MIDDLE]), rates_at, nudge_of,
                                s};
        status = smith_status_of_all(s, w->linear.method->linearise(w->linear.work, &at));
        s->statistics.jacobians++;
        w->jacobian_age = 0;
        if (status != SMITH_OK)
            return status;
    }
    s->statistics.factorisations++;
    status = each_of(w, SHIFTS, factor_shift, w->linear.is_reentrant);
    if (status == SMITH_OK && TAKES_MASS && w->is_singular &&
        w->linear.method->times_magnitudes != NULL)
        status = estimate_blur(w);
    w->has_jacobian = status == SMITH_OK;
    w->factored_step = status == SMITH_OK ? w->h : 0;
    return status;
}

/* The contraction worth putting up with to save work that costs so many iterations. Little work is
 * not worth saving, since an old Jacobian soon costs an iteration. */
static smith_real patience(smith_real cost)
{
    return smith_smaller((cost - 3) / 150, (smith_real)0.2);
}

/* Forgets the Jacobian and the factors, unless the last step says that they will serve. Factors for
 * a step of another length contract by about the relative difference. */
static void review_factors(step_work *w)
{
    const smith_linear *linear = &w->linear;
    const smith_real limit = patience(linear->jacobian_cost + linear->factor_cost);
    const bool is_young = ++w->jacobian_age < MAX_JACOBIAN_AGE;
    if (is_young && w->rate <= limit && fabs(w->h - w->factored_step) <= limit * fabs(w->h))
        return;
    w->factored_step = 0;
    w->has_jacobian = w->has_jacobian && is_young && w->rate <= patience(linear->jacobian_cost) / 4;
}

SMITH_INLINE void load_slopes(const step_work *w, size_t b, smith_block *slopes)
{
    smith_block z[WIDEST], k[WIDEST];
    load(z, w->z, UNKNOWNS, b);
    load(k, w->k, KNOWN, b);
    EACH_BELOW (j, UNKNOWNS)
        slopes[j] =
            add_output(output_of(DERIVATIVE, j, z, UNKNOWNS), DERIVATIVE_KNOWN, j, k, KNOWN);
}

static void store_slopes(void *work, int piece)
{
    const step_work *w = work;
    EACH_BLOCK (b, w, piece) {
        smith_block slopes[WIDEST];
        load_slopes(w, b, slopes);
        EACH_BELOW (j, UNKNOWNS)
            w->slopes[j][b] = slopes[j];
    }
}

/* The residual is formed before T is applied, so T's conditioning costs no accuracy. */
static void form_right_sides(void *work, int piece)
{
    const step_work *w = work;
    const smith_real h = w->h, inverse = 1 / h;
    EACH_BLOCK (b, w, piece) {
        smith_block residual[WIDEST];
        fetch_ahead(w, w->r, 2 * SHIFTS, b);
        if (has_mass(w))
            load(residual, w->heavy, UNKNOWNS, b);
        else
            load_slopes(w, b, residual);
        EACH_BELOW (j, UNKNOWNS)
            residual[j] = smith_vsub(smith_vscale(h, w->r[j][b]), residual[j]);
        EACH_BELOW (j, 2 * SHIFTS)
            w->r[j][b] = smith_vscale(inverse, output_of(TO_SHIFTED, j, residual, UNKNOWNS));
    }
}

SMITH_INLINE void store_unknown(const step_work *w, int j, size_t b, smith_block z)
{
    w->z[j][b] = z;
    w->u[j][b] = LEVEL[j] == 0 ? smith_vadd(w->y[b], z) : z;
}

static void correct_unknowns(void *work, int piece)
{
    step_work *w = work;
    smith_block squares = smith_vsplat(0);
    EACH_BLOCK (b, w, piece) {
        smith_block solved[WIDEST], change[WIDEST];
        fetch_ahead(w, w->r, 2 * SHIFTS, b);
        fetch_ahead(w, w->u, UNKNOWNS, b);
        load(solved, w->r, 2 * SHIFTS, b);
        change[LAST] = smith_vsplat(0);
        EACH_BELOW (j, UNKNOWNS) {
            change[j] = output_of(FROM_SHIFTED, j, solved, 2 * SHIFTS);
            store_unknown(w, j, b, smith_vadd(w->z[j][b], change[j]));
        }
        if (w->is_fixed) /* for judge_noise */
            w->point[b] = change[LAST];
        const smith_block weight = error_weight(w, b, w->u[LAST][b]);
        EACH_BELOW (j, UNKNOWNS) {
            const smith_block weighted = smith_vtimes(weight, change[j]);
            squares = smith_vadd(squares,
                                 smith_vtimes(smith_vscale(INFLUENCE->to[j], weighted), weighted));
        }
    }
    w->sums[piece] = smith_vtotal(squares);
}

/* One iteration, which gives the weighted size of its correction. */
static smith_status iterate(smith_stepper *s, smith_real *size)
{
    step_work *w = s->work;
    s->statistics.evaluations += NODES;
    s->statistics.iterations++;
    smith_status status = evaluate_nodes(w);
    if (status != SMITH_OK)
        return status;
    if (has_mass(w)) {
        each_piece(w, store_slopes);
        each_of(w, UNKNOWNS, apply_mass, w->linear.is_reentrant);
    }
    each_piece(w, form_right_sides);
    status = each_of(w, SHIFTS, solve_shift, w->linear.is_reentrant);
    if (status != SMITH_OK)
        return status;
    each_piece(w, correct_unknowns);
    *size = sqrt(mean_of_pieces(w));
    return isnan(*size) ? SMITH_NOT_FINITE : SMITH_OK;
}

/* An old Jacobian that is far too stiff makes corrections small without making them right. So with
 * one, the corrections must be seen to shrink. */
static bool is_trusted(const step_work *w)
{
    return w->jacobian_age == 0 || 2 * w->rate < 1;
}

static smith_status solve_to_tolerance(smith_stepper *s)
{
    step_work *w = s->work;
    smith_newton newton = smith_newton_start(s->method, w->tolerance);
    smith_verdict verdict = SMITH_ITERATE;
    while (verdict == SMITH_ITERATE || (newton.count == 1 && w->jacobian_age > 0)) {
        smith_real size = 0;
        const smith_status status = iterate(s, &size);
        if (status != SMITH_OK)
            return status;
        w->rate = newton.size > 0 ? size / newton.size : 1;
        verdict = smith_newton_judge(&newton, size);
    }
    /* The control need not hear of what an old Jacobian is to blame for. */
    w->trial->contraction = w->jacobian_age == 0 ? newton.rate : 0;
    return verdict == SMITH_CONVERGED && is_trusted(w) ? SMITH_OK : SMITH_NO_CONVERGENCE;
}

/* SMITH_OK if the last correction is lost in the rounding of its own state, or of those that drive
 * it. A solver that cannot tell which those are leaves the largest state to stand for them. */
static smith_status judge_noise(step_work *w)
{
    const bool knows_drivers = w->linear.method->times_magnitudes != NULL;
    const smith_real *size = smith_lanes(w->y_end), *change = smith_lanes(w->point);
    smith_real largest = 0;
    for (size_t b = 0; b < w->blocks; b++)
        w->y_end[b] = larger_size(w->peak[b], w->u[LAST][b]);
    for (size_t i = 0; i < w->system.size; i++)
        largest = smith_larger(largest, size[i]);
    largest = smith_largest_of_all(w->stepper, largest);
    const smith_status status = knows_drivers ? spread_errors(w, w->y_end, true) : SMITH_OK;
    bool stands_out = false;
    for (size_t i = 0; i < w->system.size && !stands_out; i++) {
        const smith_real driven = knows_drivers ? smith_lanes(w->r[0])[i] / 16 : largest;
        const smith_real noise = 1024 * AMPLIFICATION * SMITH_EPSILON * (size[i] + driven);
        stands_out = !(fabs(change[i]) <= noise);
    }
    stands_out = smith_any_of_all(w->stepper, stands_out);
    return status == SMITH_OK && stands_out ? SMITH_NO_CONVERGENCE : status;
}

/* A fixed step cannot be shortened, so this persists, and takes a new Jacobian when it is slow. */
static smith_status solve_to_rounding(smith_stepper *s)
{
    step_work *w = s->work;
    smith_real size = (smith_real)INFINITY;
    w->rate = 1;
    for (int count = 0; count < MAX_FIXED_ITERATIONS; count++) {
        const smith_real last_size = size;
        smith_status status = iterate(s, &size);
        const bool is_far = size * sqrt(SMITH_EPSILON) > 1;
        if (count == 1 || (count > 1 && is_far))
            w->rate = last_size > 0 ? size / last_size : 1;
        if (status != SMITH_OK || (size <= 1 && is_trusted(w)))
            return status;
        if (count > 0 && !is_trusted(w))
            return SMITH_NO_CONVERGENCE;
        status = count > 0 && size >= last_size ? judge_noise(w) : SMITH_NO_CONVERGENCE;
        if (status != SMITH_NO_CONVERGENCE)
            return status;
        w->has_jacobian = !is_far || 4 * size <= last_size;
        status = w->has_jacobian ? SMITH_OK : factor_shifts(s);
        if (status != SMITH_OK)
            return status;
    }
    return judge_noise(w);
}

/* ---- The start of a step ---- */

static bool is_finite_vector(const smith_stepper *s, const smith_real *x)
{
    bool is_flawed = false;
    for (size_t i = 0; i < s->size; i++)
        is_flawed = is_flawed || !isfinite(x[i]);
    return !smith_any_of_all(s, is_flawed);
}

static smith_status make_consistent(smith_stepper *s)
{
    enum { MAX_ROUNDS = 16 };
    step_work *w = s->work;
    smith_consistent start = {
        .stepper = s,
        .linear = &w->linear,
        .at = {s->t, NULL, rates_at, nudge_of, s},
        .vectors = {smith_lanes(w->r[0]), smith_lanes(w->r[1]), smith_lanes(w->u[0]),
                    smith_lanes(w->z[0]), smith_lanes(w->point), smith_lanes(w->y_end)},
        .shift = w->start_shift,
    };
    /* The algebraic unknowns may move to other branches of a model, and must be found again. */
    for (int rounds = 0; rounds < MAX_ROUNDS; rounds++) {
        const smith_status status = smith_start_consistently(&start);
        w->start_shift = start.shift;
        w->is_singular = start.is_singular;
        if (status != SMITH_OK || !smith_has_left_branch(s))
            return status;
    }
    return SMITH_INCONSISTENT;
}

static smith_status restart_steps(smith_stepper *s)
{
    step_work *w = s->work;
    if (!is_finite_vector(s, s->y) || !isfinite(s->t))
        return SMITH_BAD_ARGUMENT;
    /* After an event the old Jacobian may be far off, and Newton's method slow to show it. */
    w->has_past = w->has_jacobian = false;
    w->factored_step = 0;
    smith_status status = rates_at(s, s->t, s->y, s->slope);
    if (status == SMITH_OK && has_mass(w))
        status = make_consistent(s);
    for (size_t b = 0; b < w->blocks; b++)
        w->peak[b] = larger_size(w->peak[b], w->y[b]);
    return status != SMITH_OK || is_finite_vector(s, s->slope) ? status : SMITH_NOT_FINITE;
}

/* k from the equation itself: each coefficient of f gives the next of u. */
static smith_status expand_start(smith_stepper *s)
{
    step_work *w = s->work;
    smith_status status = w->has_past ? rates_at(s, s->t, s->y, s->slope) : SMITH_OK;
    for (size_t b = 0; b < w->blocks; b++)
        w->k[0][b] = smith_vscale(w->h, w->slope[b]);
    return status;
}

/* k from the last step's polynomial, which unlike the equation does not magnify stiff errors. */
SMITH_INLINE void carry_start(const step_work *w, size_t b, smith_real ratio, smith_block *k)
{
    smith_block z[WIDEST], taken_k[WIDEST];
    smith_real power = 1;
    load(z, w->taken_z, UNKNOWNS, b);
    load(taken_k, w->taken_k, KNOWN, b);
    EACH_BELOW (j, CARRIED_TERMS) {
        power *= ratio;
        k[j] = smith_vscale(
            power, add_output(output_of(ENDING, j, z, UNKNOWNS), ENDING_KNOWN, j, taken_k, KNOWN));
    }
    EACH_BELOW (j, KEPT_TERMS)
        w->k[j][b] = k[j];
}

static void guess_unknowns(void *work, int piece)
{
    const step_work *w = work;
    const smith_real ratio = w->has_past ? w->h / w->taken_step : 0;
    EACH_BLOCK (b, w, piece) {
        smith_block k[WIDEST];
        fetch_ahead(w, w->u, UNKNOWNS, b);
        if (CARRIES_START && w->has_past) {
            carry_start(w, b, ratio, k);
        } else {
            EACH_BELOW (j, CARRIED_TERMS)
                k[j] = j < KNOWN ? w->k[j][b] : smith_vsplat(0);
        }
        EACH_BELOW (j, UNKNOWNS)
            store_unknown(w, j, b,
                          w->extrapolates ? output_of(MONOMIAL, j, k, GUESS_TERMS)
                                          : smith_vsplat(0));
    }
}

/* ---- The step ---- */

/* Sets the end of the step, u at the check point, and the slopes that the defects need. The sum is
 * NaN unless the end is finite. */
static void probe_step(void *work, int piece)
{
    step_work *w = work;
    smith_block flaws = smith_vsplat(0);
    EACH_BLOCK (b, w, piece) {
        smith_block z[WIDEST], k[WIDEST], probe[END_VALUE + 1];
        load(z, w->z, UNKNOWNS, b);
        load(k, w->k, KEPT_TERMS, b);
        EACH_BELOW (j, END_VALUE + 1)
            probe[j] = add_output(output_of(PROBE, j, z, UNKNOWNS), PROBE_KNOWN, j, k, KNOWN);
        w->y_end[b] = smith_vadd(w->y[b], probe[END_VALUE]);
        w->point[b] = smith_vadd(w->y[b], probe[CHECK_VALUE]);
        w->slopes[0][b] = probe[CHECK_SLOPE];
        w->slopes[1][b] = smith_vsub(probe[START_SLOPE], k[0]);
        flaws = smith_vadd(flaws, smith_vscale(0, w->y_end[b]));
    }
    w->sums[piece] = smith_vtotal(flaws);
}

static void form_defects(void *work, int piece)
{
    const step_work *w = work;
    smith_block *const *slopes = has_mass(w) ? w->heavy : w->slopes;
    const smith_real h = w->h, scale = UNKNOWNS > 0 ? 1 / h : 1;
    EACH_BLOCK (b, w, piece) {
        w->r[0][b] =
            smith_vscale(CHECK_GAIN * scale, smith_vsub(smith_vscale(h, w->r[0][b]), slopes[0][b]));
        w->r[1][b] = smith_vscale(-START_GAIN * scale, slopes[1][b]);
    }
}

static void weigh_errors(void *work, int piece)
{
    step_work *w = work;
    smith_block squares = smith_vsplat(0);
    EACH_BLOCK (b, w, piece) {
        const smith_block weight = error_weight(w, b, w->y_end[b]);
        EACH_BELOW (j, 2) {
            const smith_block weighted = smith_vtimes(weight, w->r[j][b]);
            squares = smith_vadd(squares, smith_vtimes(weighted, weighted));
        }
    }
    w->sums[piece] = smith_vtotal(squares);
}

/* The defects u' - h f at the check point and at 0 go through one factored matrix, as the real and
 * imaginary part, so that they stay bounded for stiff components. The first sees the error of the
 * dense output, stiff or not; the second sees a change in f before the first node. */
static smith_status estimate_error(smith_stepper *s, smith_real *error)
{
    step_work *w = s->work;
    smith_status status =
        rates_at(s, s->t + CHECK_POINT * w->h, smith_lanes(w->point), smith_lanes(w->r[0]));
    if (status != SMITH_OK)
        return status;
    if (has_mass(w))
        each_of(w, 2, apply_mass, w->linear.is_reentrant);
    each_piece(w, form_defects);
    status = each_of(w, SHIFTS > 0, solve_shift, false);
    if (status != SMITH_OK)
        return status;
    each_piece(w, weigh_errors);
    *error = sqrt(mean_of_pieces(w));
    return isnan(*error) ? SMITH_NOT_FINITE : SMITH_OK;
}

static smith_status solve_from_guess(smith_stepper *s)
{
    step_work *w = s->work;
    each_piece(w, guess_unknowns);
    if (UNKNOWNS == 0)
        return SMITH_OK;
    const smith_status status = w->factored_step == 0 ? factor_shifts(s) : SMITH_OK;
    if (status != SMITH_OK)
        return status;
    return w->is_fixed ? solve_to_rounding(s) : solve_to_tolerance(s);
}

/* A failure is put down first to an old Jacobian, and then in a fixed step to the guess. */
static smith_status solve_unknowns(smith_stepper *s)
{
    step_work *w = s->work;
    review_factors(w);
    for (w->extrapolates = w->has_past;;) {
        const bool was_old = w->has_jacobian;
        const smith_status status = solve_from_guess(s);
        if (status == SMITH_OK)
            return status;
        w->has_jacobian = false;
        w->factored_step = 0;
        if (status == SMITH_STOPPED || !(was_old || (w->is_fixed && w->extrapolates)))
            return status;
        w->extrapolates = w->extrapolates && was_old;
    }
}

static smith_status lead_attempt(void *stepper, smith_team *team)
{
    smith_stepper *s = stepper;
    step_work *w = s->work;
    w->team = team;
    smith_status status = CARRIES_START && w->has_past ? SMITH_OK : expand_start(s);
    if (status == SMITH_OK)
        status = solve_unknowns(s);
    if (status != SMITH_OK)
        return status;
    each_piece(w, probe_step);
    if (isnan(mean_of_pieces(w)))
        return SMITH_NOT_FINITE;
    return w->is_fixed ? SMITH_OK : estimate_error(s, &w->trial->error);
}

static smith_status attempt_step(smith_stepper *s, smith_real t_next,
                                 const smith_tolerance *tolerance, smith_trial *trial)
{
    static const smith_tolerance ROUNDING = {.relative = SMITH_EPSILON,
                                             .absolute = SMITH_TINY * SMITH_TINY};
    step_work *w = s->work;
    *trial = (smith_trial){.end = smith_lanes(w->y_end)};
    w->stepper = s;
    w->trial = trial;
    w->h = t_next - s->t;
    w->t_next = t_next;
    w->tolerance = tolerance != NULL ? tolerance : &ROUNDING;
    w->is_fixed = tolerance == NULL;
    return smith_with_team(w->threads, lead_attempt, s);
}

static void exchange(smith_block **a, smith_block **b, int count)
{
    for (int j = 0; j < count; j++) {
        smith_block *kept = a[j];
        a[j] = b[j];
        b[j] = kept;
    }
}

static void accept_step(smith_stepper *s, smith_real t_next)
{
    step_work *w = s->work;
    for (size_t b = 0; b < w->blocks; b++) {
        w->y_before[b] = w->y[b];
        w->y[b] = w->y_end[b];
        w->peak[b] = larger_size(w->peak[b], w->y[b]);
    }
    exchange(w->z, w->taken_z, UNKNOWNS);
    exchange(w->k, w->taken_k, KNOWN);
    w->taken_step = t_next - s->t;
    w->has_past = true;
}

static void interpolate_step(const smith_stepper *s, smith_real t, smith_real *y)
{
    const step_work *w = s->work;
    const smith_real x = (t - s->t_before) / w->taken_step;
    smith_real weight[CONDITIONS] = {0}, chebyshev = 1, previous = 2 * x - 1;
    for (int degree = 0; degree < CONDITIONS; degree++) {
        for (int j = 0; j < CONDITIONS; j++)
            weight[j] += DENSE[j].coefficient[degree] * chebyshev;
        const smith_real next = 2 * (2 * x - 1) * chebyshev - previous;
        previous = chebyshev;
        chebyshev = next;
    }
    for (size_t b = 0, i = 0; b < w->blocks; b++, i += SMITH_LANES) {
        smith_block sum = smith_vsplat(0);
        EACH_BELOW (j, KNOWN)
            sum = smith_vadd(sum, smith_vscale(weight[j], w->taken_k[j][b]));
        EACH_BELOW (j, UNKNOWNS)
            sum = smith_vadd(sum, smith_vscale(weight[KNOWN + j], w->taken_z[j][b]));
        sum = smith_vadd(w->y_before[b], smith_vscale(x, sum));
        if (i + SMITH_LANES <= s->size)
            memcpy(y + i, &sum, sizeof sum);
        else
            memcpy(y + i, &sum, (s->size - i) * sizeof *y);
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
};

/* ---- The workspace ---- */

/* Vectors are an odd number of blocks apart, so that they do not meet in the cache. */
static void take_vectors(smith_arena *arena, smith_block **vectors, int count, size_t blocks)
{
    for (int j = 0; j < count; j++) {
        vectors[j] = smith_take(arena, 1, blocks | 1, sizeof(smith_block));
        if (vectors[j] != NULL)
            vectors[j][blocks - 1] = smith_vsplat(0);
    }
}

/* Returns the work, or NULL if the arena only counts. */
static step_work *lay_out(smith_arena *arena, size_t size)
{
    enum { SOME = UNKNOWNS > 1 ? UNKNOWNS : 1, PAIR = UNKNOWNS > 2 ? UNKNOWNS : 2 };
    step_work *placed = smith_take(arena, 1, 1, sizeof *placed);
    step_work w = {.blocks = (size - 1) / SMITH_LANES + 1, .threads = 1, .start_shift = 1};
    const struct {
        smith_block **vectors;
        int count;
    } sets[] = {{w.z, SOME}, {w.taken_z, UNKNOWNS}, {w.k, KEPT_TERMS}, {w.taken_k, KNOWN},
                {w.u, SOME}, {w.r, SHIFTS > 1 ? 2 * SHIFTS : 2},
                {&w.y, 1}, {&w.y_before, 1}, {&w.y_end, 1}, {&w.slope, 1}, {&w.point, 1},
                {&w.peak, 1}, {w.slopes, TAKES_MASS ? PAIR : 2}, {w.heavy, TAKES_MASS * PAIR},
                {&w.blur, TAKES_MASS}};
    for (size_t i = 0; i < sizeof sets / sizeof *sets; i++)
        take_vectors(arena, sets[i].vectors, sets[i].count, w.blocks);
    w.scratch = smith_take(arena, 1, size + 3 * (size_t)MARGINS, sizeof(smith_real));
    w.pieces = w.blocks >= 1024 ? MAX_PIECES : w.blocks >= 32 ? MAX_PIECES / 4 : 1;
    if (placed != NULL)
        *placed = w;
    return placed;
}

/* All but the initial values. */
static void start_work(smith_stepper *s, step_work *w, const smith_system *system,
                       const smith_linear *linear, smith_real t)
{
    w->system = *system;
    w->linear = *linear;
    memset(w->peak, 0, w->blocks * sizeof *w->peak);
    if (has_mass(w))
        memset(w->blur, 0, w->blocks * sizeof *w->blur);
    *s = (smith_stepper){.method = &METHOD, .size = system->size, .t = t, .y = smith_lanes(w->y),
                         .t_before = t, .slope = smith_lanes(w->slope), .scratch = w->scratch,
                         .spread = system->reduce != NULL ? &w->system : NULL, .work = w};
    w->total_size = smith_sum_of_all(s, (smith_real)s->size);
    w->linear.jacobian_cost = smith_largest_of_all(s, linear->jacobian_cost);
    w->linear.factor_cost = smith_largest_of_all(s, linear->factor_cost);
}

smith_status it_use_threads(smith_stepper *s, int threads)
{
    if (s == NULL || s->method != &METHOD || threads < 1 ||
        (threads > 1 && (!SMITH_HAS_THREADS || s->spread != NULL)))
        return SMITH_BAD_ARGUMENT;
    ((step_work *)s->work)->threads = threads < SMITH_MAX_THREADS ? threads : SMITH_MAX_THREADS;
    return SMITH_OK;
}

size_t it_workspace_size(size_t size)
{
    smith_arena counter = {0};
    if (size == 0)
        return 0;
    lay_out(&counter, size);
    return smith_arena_size(&counter);
}

static bool can_solve(const smith_linear *linear, size_t size)
{
    const smith_linear_method *method = linear->method;
    return method != NULL && method->linearise != NULL && method->factor != NULL &&
           method->solve != NULL && linear->size == size && linear->slots + 1 > SHIFTS &&
           (!linear->has_mass || (TAKES_MASS && method->times_mass != NULL));
}

smith_status it_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system,
    const smith_linear *linear, smith_real t, const smith_real *y)
{
    if (s == NULL || system == NULL || linear == NULL || y == NULL ||
        system->rhs == NULL || system->jacobian != NULL || system->mass != NULL ||
        !can_solve(linear, system->size))
        return SMITH_BAD_ARGUMENT;
    const smith_status status =
        smith_check_workspace(workspace, bytes, it_workspace_size(system->size));
    if (status != SMITH_OK)
        return status;
    smith_arena arena = smith_arena_in(workspace);
    start_work(s, lay_out(&arena, system->size), system, linear, t);
    memmove(s->y, y, s->size * sizeof *y);
    return is_finite_vector(s, s->y) && isfinite(t) ? SMITH_OK : SMITH_BAD_ARGUMENT;
}
