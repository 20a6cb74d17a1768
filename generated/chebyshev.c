/* stepsmith emit chebyshev --name chebyshev -o .
 *
 * Made by stepsmith 0.2.0 with the command above: regenerate it rather than edit it.
 * chebyshev has order 1 and no A(alpha) angle.
 */

/* Adaptive Chebyshev steps for y' = A y + b, after Bobkov and Sonets. */

/* Stage j multiplies a mode with z = lambda h by a_j + b_j C_j(w0 + w1 z), where C_j is
 * Chebyshev's polynomial. Its three-term recurrence would magnify rounding by the square of the
 * number of stages, so it runs on the increments D of (Y - y)/b_j instead. From Y = y and D = 0,
 * each stage is
 *     D += PULL (Y - y) + GAIN h (f(t + TIME h, Y) - LAG f(t, y)),
 *     Y += STRETCH (Y - y) + WEIGHT D.
 */
#define SMITH_IN_STEPPER
#include "chebyshev.h"

#include <string.h>

#include "smith_arena.h"
#include "smith_math.h"

#define SCHEME "chebyshev"

#include <limits.h>

#include "smith_complex.h"
#include "smith_newton.h"

enum { ORDER = 1 };

/* The most that a step times the spectral radius may be. */
static const smith_real REACH = (smith_real)0x1p32;

/* The relative error that rounding alone may leave in a step. */
#define ROUNDING ((smith_real)0x1p-45)

enum { TIME, PULL, GAIN, LAG, STRETCH, WEIGHT, COEFFICIENTS };

typedef struct {
    smith_real c[COEFFICIENTS];
} stage;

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

/* ---- Vectors ---- */

/* Vectors are padded with zeros to whole chunks, so that loops need no remainder and compilers
 * vectorise them at -O2. */
enum { CHUNK = SMITH_REAL_BITS > 53 ? 1 : SMITH_LINE / sizeof(smith_real) };

/* Only in float is a run long enough for the rounding of y to be worth a vector. */
enum { CARRIES = SMITH_REAL_BITS <= 24 };

typedef struct {
    size_t chunks;    /* in a vector */
    smith_real count; /* of equations, over all processes */
    /* With y, the slope and the scratch space of the smith_stepper, these are all the vectors.
     * A trial leaves its state in `other` and f there in `other_slope`. Once it is accepted, they
     * hold the step's start and its chord, for dense output. */
    smith_real *other, *other_slope;
    smith_real *direction; /* a direction for df/dy */
    smith_real *carry;     /* what rounding has left out of y */
    smith_real lambda; /* the caller's, or 0 */
} step_vectors;

/* What is known of the spectral radius. */
typedef struct {
    smith_real bound;    /* the system's own, or -1 */
    smith_real estimate; /* by the power method, or 0 */
    bool is_warm;        /* the direction is where the power method left it */
    long due, interval;  /* the count of steps at which to estimate again, and since the last */
} radius_memory;

/* What is known of the errors; see `inspect`. */
typedef struct {
    smith_real piled, steps; /* since the last inspection: the errors' sum, and their number */
    smith_real calm;         /* the smallest of them */
    smith_real drift;        /* what eigenvalues off the negative axis have added, in tolerances */
    smith_real peak;         /* the largest norm of y */
} spectrum_watch;

typedef struct {
    long stages;
    smith_real offset, scale; /* w0 - 1 and w1 */
    smith_real reach;         /* it is stable for z in [-reach, 0] */
    smith_real fit;           /* it is exact at this z, as well as at 0 */
} step_plan;

/* All of it is forgotten at a restart. */
typedef struct {
    radius_memory radius;
    spectrum_watch watch;
    step_plan plan;
    smith_real step; /* the last one tried, with its sign */
    bool is_stale;   /* the control raised its end, so the slope is not that at y */
    bool is_rough;   /* its slopes say nothing of the path between its ends */
} step_memory;

typedef struct {
    system_work system;
    step_vectors vectors;
    step_memory memory;
} step_work;

static step_vectors *vectors_of(const smith_stepper *s)
{
    return &((step_work *)s->work)->vectors;
}

static step_memory *memory_of(const smith_stepper *s)
{
    return &((step_work *)s->work)->memory;
}

/* x = a x + b y */
static void combine(const smith_stepper *s, smith_real a, smith_real *restrict x, smith_real b,
                    const smith_real *restrict y)
{
    const size_t length = vectors_of(s)->chunks * CHUNK;
    for (size_t i = 0; i < length; i++)
        x[i] = a * x[i] + b * y[i];
}

/* x = a (x - y) */
static void subtract(const smith_stepper *s, smith_real a, smith_real *restrict x,
                     const smith_real *restrict y)
{
    const size_t length = vectors_of(s)->chunks * CHUNK;
    for (size_t i = 0; i < length; i++)
        x[i] = a * (x[i] - y[i]);
}

/* x = b y */
static void assign(const smith_stepper *s, smith_real *restrict x, smith_real b,
                   const smith_real *restrict y)
{
    const size_t length = vectors_of(s)->chunks * CHUNK;
    for (size_t i = 0; i < length; i++)
        x[i] = b * y[i];
}

/* The sum of a chunk, over all processes, divided by the number of equations. */
static smith_real mean_of(const smith_stepper *s, const smith_real lanes[CHUNK])
{
    smith_real sum = 0;
    for (size_t k = 0; k < CHUNK; k++)
        sum += lanes[k];
    return smith_sum_of_all(s, sum) / vectors_of(s)->count;
}

/* The mean of (a x) (a y). */
static smith_real scaled_dot(const smith_stepper *s, smith_real a, const smith_real *x,
                             const smith_real *y)
{
    const step_vectors *v = vectors_of(s);
    smith_real lanes[CHUNK] = {0};
    for (size_t at = 0; at < v->chunks * CHUNK; at += CHUNK)
        for (size_t k = 0; k < CHUNK; k++)
            lanes[k] += (a * x[at + k]) * (a * y[at + k]);
    return mean_of(s, lanes);
}

static smith_real dot(const smith_stepper *s, const smith_real *x, const smith_real *y)
{
    return scaled_dot(s, 1, x, y);
}

/* The root mean square, even where the squares would leave the range. It is finite only if x is. */
static smith_real norm(const smith_stepper *s, const smith_real *x)
{
    const smith_real square = dot(s, x, x);
    if (isfinite(square) && square >= SMITH_TINY * SMITH_TINY)
        return sqrt(square);
    const smith_real scale = square < 1 ? 1 / SMITH_TINY : SMITH_TINY * SMITH_EPSILON;
    return sqrt(scaled_dot(s, scale, x, x)) / scale;
}

/* Below this norm, a vector's digits run out and it counts as zero. */
#define NEGLIGIBLE (SMITH_TINY * SMITH_TINY)

/* Sets a bound on the spectral radius at (t, y), or -1 if there is none. */
static smith_status system_bound(const smith_stepper *s, smith_real *bound)
{
    const smith_system *own = &((const step_work *)s->work)->system.callbacks;
    *bound = -1;
    if (own->spectral_radius == NULL)
        return SMITH_OK;
    const smith_real given = own->spectral_radius(s->t, s->y, own->data);
    *bound = smith_largest_of_all(s, given >= 0 ? given : (smith_real)INFINITY);
    return isfinite(*bound) ? SMITH_OK : SMITH_BAD_SPECTRUM;
}

static bool accepts_system(const smith_system *system)
{
    return system->mass == NULL;
}

/* ---- The spectral radius ---- */

/* The power method approaches the radius from below. */
static const smith_real RADIUS_MARGIN = (smith_real)1.2;
enum {
    /* From a random direction, the first few powers may agree by chance. */
    FEWEST_COLD_POWERS = 8,
    MOST_POWERS = 50,
    /* The powers have settled once they agree to one part in this, far within the margin. */
    SETTLED = 100,
    /* While the radius changes by less than one part in this, it is estimated ever less often: but
     * at least once in so many steps. */
    STEADY = 20,
    LONGEST_INTERVAL = 32
};

/* A point at which to apply df/dy, and the norm of the increments that do so. */
typedef struct {
    smith_real t, increment;
    const smith_real *y, *f;
} base_point;

static base_point base_at(const smith_stepper *s, smith_real t, const smith_real *y,
                          const smith_real *f)
{
    const smith_real size = norm(s, y), motion = fabs(memory_of(s)->step) * norm(s, f);
    /* f is linear, so a large increment is the most accurate. */
    const smith_real increment = size + motion;
    return (base_point){t, increment > NEGLIGIBLE ? increment : sqrt(SMITH_EPSILON), y, f};
}

/* Puts df/dy times the direction, whose norm is 1, in the scratch space, and gives the norm of
 * that. */
static smith_status apply_jacobian(smith_stepper *s, const base_point *at, smith_real *size)
{
    smith_real *direction = vectors_of(s)->direction;
    smith_status status = SMITH_NOT_FINITE;
    combine(s, at->increment, direction, 1, at->y);
    for (int tries = 0; tries < 2 && status == SMITH_NOT_FINITE; tries++) {
        /* f may be undefined where a state changes sign. */
        for (size_t i = 0; tries > 0 && i < s->size; i++)
            if ((direction[i] < 0) != (at->y[i] < 0))
                direction[i] = at->y[i];
        status = evaluate(s, at->t, direction, s->scratch);
        if (status != SMITH_OK)
            continue;
        subtract(s, 1 / at->increment, s->scratch, at->f);
        *size = norm(s, s->scratch);
        status = isfinite(*size) ? SMITH_OK : SMITH_NOT_FINITE;
    }
    subtract(s, 1 / at->increment, direction, at->y);
    return status;
}

/* Adds noise of this weight to the direction, so that it lacks no mode, and scales it to norm 1. */
static void stir_direction(smith_stepper *s, smith_real weight)
{
    smith_real *direction = vectors_of(s)->direction;
    uint32_t state = (uint32_t)s->statistics.evaluations;
    for (size_t i = 0; i < s->size; i++) {
        state = (state ^ state >> 15) * 1664525U + 1013904223U;
        const smith_real noise = weight * (1 + (smith_real)(state >> 16 & 0x7fff) / 16384) / 2;
        s->scratch[i] =
            (isfinite(direction[i]) ? direction[i] : 0) + (state >> 31 ? noise : -noise);
    }
    assign(s, direction, 1 / smith_larger(norm(s, s->scratch), SMITH_TINY), s->scratch);
}

/* The power method. If f is undefined near the point, the estimate stays as it was. */
static smith_status estimate_radius(smith_stepper *s, const base_point *at)
{
    radius_memory *radius = &memory_of(s)->radius;
    const int fewest = radius->is_warm ? 2 : FEWEST_COLD_POWERS;
    smith_real last = 0, size = 0, before_last = 0;
    stir_direction(s, radius->is_warm ? (smith_real)1 / 64 : (smith_real)1 / 2);
    for (int powers = 1; powers <= MOST_POWERS; powers++) {
        const smith_status status = apply_jacobian(s, at, &size);
        if (status != SMITH_OK)
            return status == SMITH_STOPPED ? status : SMITH_OK;
        /* A pair of eigenvalues of one size makes the growth alternate. */
        radius->estimate = powers > 2 ? sqrt(size) * sqrt(last) : size;
        if (size <= SMITH_TINY)
            break;
        assign(s, vectors_of(s)->direction, 1 / size, s->scratch);
        if (powers >= fewest &&
            (SETTLED * fabs(size - last) <= size || SETTLED * fabs(size - before_last) <= size))
            break;
        before_last = last;
        last = size;
    }
    radius->is_warm = size > SMITH_TINY;
    return SMITH_OK;
}

/* Estimates at the start of the step: the more often, the faster the radius changes. */
static smith_status renew_estimate(smith_stepper *s)
{
    radius_memory *radius = &memory_of(s)->radius;
    const smith_real before = radius->estimate;
    const base_point start = base_at(s, s->t, s->y, s->slope);
    const smith_status status = estimate_radius(s, &start);
    radius->estimate = smith_larger(radius->estimate, before);
    radius->due = LONG_MAX;
    return status;
}

/* The system's bound is trusted until an estimate has passed it. */
static smith_real radius_to_cover(const radius_memory *radius)
{
    return radius->estimate > radius->bound ? RADIUS_MARGIN * radius->estimate : radius->bound;
}

/* A bound that would forbid a fixed step may be loose, so an estimate has the last word. */
static smith_status update_radius(smith_stepper *s, bool is_fixed)
{
    step_memory *memory = memory_of(s);
    radius_memory *radius = &memory->radius;
    const smith_status status = system_bound(s, &radius->bound);
    const bool needs_estimate = radius->estimate > radius->bound ||
                                (is_fixed && fabs(memory->step) * radius->bound > REACH);
    if (status != SMITH_OK || !needs_estimate || s->statistics.steps < radius->due)
        return status;
    return renew_estimate(s);
}

/* ---- The stages ---- */

/* Yields the stages in order. Starts as {0}. */
typedef struct {
    long done;
    /* C_j(w0) - 1 and the first two derivatives, for j = done, and their rises from j - 1. */
    smith_real value[3], rise[3];
    smith_real weight; /* b_j */
} stage_walk;

static void raise_degree(stage_walk *walk, smith_real offset)
{
    smith_real *value = walk->value, *rise = walk->rise;
    const smith_real twice = walk->done++ == 0 ? 1 : 2;
    rise[2] += twice * (offset * value[2] + 2 * value[1]);
    rise[1] += twice * (offset * value[1] + (1 + value[0]));
    rise[0] += twice * offset * (1 + value[0]);
    for (int d = 0; d < 3; d++)
        value[d] += rise[d];
}

static stage next_stage(stage_walk *walk, const step_plan *plan)
{
    const smith_real last = walk->weight, value = 1 + walk->value[0], slope = walk->value[1];
    raise_degree(walk, plan->offset);
    walk->weight = 1 / (1 + walk->value[0]);
    if (walk->done == 1)
        return (stage){{[GAIN] = plan->scale, [WEIGHT] = walk->weight}};
    const smith_real inverse = 1 / last;
    return (stage){{[TIME] = smith_smaller(plan->scale * last * slope, 1),
                    [PULL] = 2 * plan->offset * inverse,
                    [GAIN] = 2 * plan->scale * inverse,
                    [LAG] = 1 - last * value,
                    [STRETCH] = (walk->weight - last) * inverse,
                    [WEIGHT] = walk->weight}};
}

static void first_stage(size_t chunks, stage k, smith_real *restrict state,
                        smith_real *restrict increment, const smith_real *restrict y,
                        const smith_real *restrict slope)
{
    for (size_t i = 0; i < chunks * CHUNK; i++) {
        increment[i] = k.c[GAIN] * slope[i];
        state[i] = y[i] + k.c[WEIGHT] * increment[i];
    }
}

static void later_stage(size_t chunks, stage k, smith_real *restrict state,
                        smith_real *restrict increment, const smith_real *restrict f,
                        const smith_real *restrict y, const smith_real *restrict slope)
{
    if (k.c[PULL] == 0) { /* undamped: every b_j is 1 */
        for (size_t i = 0; i < chunks * CHUNK; i++) {
            increment[i] += k.c[GAIN] * f[i];
            state[i] += increment[i];
        }
        return;
    }
    for (size_t i = 0; i < chunks * CHUNK; i++) {
        const smith_real rise = state[i] - y[i];
        increment[i] += k.c[PULL] * rise + k.c[GAIN] * (f[i] - k.c[LAG] * slope[i]);
        state[i] += k.c[STRETCH] * rise + k.c[WEIGHT] * increment[i];
    }
}

/* Leaves the end of the step in `other`, and f there in `other_slope`. */
static smith_status run_stages(smith_stepper *s, smith_real t_next)
{
    enum { BLOCK = 1024 }; /* chunks */
    const step_vectors *v = vectors_of(s);
    const step_plan *plan = &memory_of(s)->plan;
    const smith_real h = memory_of(s)->step;
    stage_walk walk = {0};
    stage k = next_stage(&walk, plan);
    k.c[GAIN] *= h;
    first_stage(v->chunks, k, v->other, v->other_slope, s->y, s->slope);
    while (walk.done < plan->stages) {
        k = next_stage(&walk, plan);
        k.c[GAIN] *= h;
        /* Measured from the end, no stage can round to a time past it. */
        const smith_real t = t_next - (1 - k.c[TIME]) * h;
        const smith_status status = evaluate(s, t, v->other, s->scratch);
        if (status != SMITH_OK)
            return status;
        /* Blocks run backwards, since f has probably left the last ones in the cache. */
        for (size_t left = v->chunks; left > 0;) {
            const size_t chunks = left < BLOCK ? left : BLOCK;
            left -= chunks;
            const size_t at = left * CHUNK;
            later_stage(chunks, k, v->other + at, v->other_slope + at, s->scratch + at, s->y + at,
                        s->slope + at);
        }
    }
    return evaluate(s, t_next, v->other, v->other_slope);
}

/* Whether the step enlarges a mode with this z. It runs the stages on y' = z y from y = 1. */
static bool amplifies(const step_plan *plan, smith_complex_number z)
{
    smith_complex_number rise = {0, 0}, increment = {0, 0};
    for (stage_walk walk = {0}; walk.done < plan->stages;) {
        const stage k = next_stage(&walk, plan);
        const smith_real real = 1 - k.c[LAG] + rise.re;
        increment.re += k.c[PULL] * rise.re + k.c[GAIN] * (z.re * real - z.im * rise.im);
        increment.im += k.c[PULL] * rise.im + k.c[GAIN] * (z.re * rise.im + z.im * real);
        rise.re += k.c[STRETCH] * rise.re + k.c[WEIGHT] * increment.re;
        rise.im += k.c[STRETCH] * rise.im + k.c[WEIGHT] * increment.im;
    }
    return !(hypot(1 + rise.re, rise.im) <= 1 + sqrt(SMITH_EPSILON));
}

/* ---- The polynomial ---- */

/* The fewest stages that are stable on [-needed, 0] and equal exp(z) at z = fit. They leave at
 * most 1/cosh(phi) of a stiff mode, for w0 = cosh(phi/n). With phi = 0 the polynomial is
 * C_n(1 - 2 z/alpha), where alpha = -reach. Angles are halved, since 1 - cos cancels near 0. */
static step_plan fitted_plan(smith_real needed, smith_real fit, smith_real phi)
{
    const smith_real decay = smith_larger(-fit, SMITH_EPSILON * SMITH_EPSILON);
    /* From z = 0 to the fit, C_n falls from cosh(phi) to cosh(psi) or cos(theta). */
    const smith_real top = cosh(phi), fall = -expm1(-decay) * top, excess = top - 1 - fall;
    const smith_real half_theta = asin(sqrt(smith_larger(-excess, 0) / 2));
    smith_real half_gap = phi / 2; /* (phi - psi)/2 */
    if (excess > 0) {
        const smith_real cosine = 1 + excess, sine = sqrt(excess * (2 + excess));
        half_gap = asinh(fall * (top + cosine) / (sinh(phi) * cosine + top * sine)) / 2;
    }
    const smith_real area = half_gap * (phi - half_gap) + half_theta * half_theta;
    for (long stages = (long)smith_larger(sqrt(needed * area / decay), 1);; stages++) {
        const smith_real n = (smith_real)stages, sine = sin(half_theta / n);
        const smith_real lift = sinh(phi / (2 * n)), offset = 2 * lift * lift;
        const smith_real scale =
            2 * (sinh(half_gap / n) * sinh((phi - half_gap) / n) + sine * sine) / decay;
        if (!(2 + offset < needed * scale))
            return (step_plan){stages, offset, scale, (2 + offset) / scale, -decay};
    }
}

/* Lambda is the caller's, or else the Rayleigh quotient of A at the slope r. Where r mixes modes,
 * the step is damped, or burnt-out ones would live on and spoil the quotient. Until they are gone
 * it holds the slow modes back, so a fixed step, which no error shortens, does without it. */
static smith_status plan_step(smith_stepper *s, smith_real needed, bool is_fixed)
{
    const step_vectors *v = vectors_of(s);
    step_memory *memory = memory_of(s);
    const smith_real h = memory->step, speed = norm(s, s->slope);
    if (v->lambda < 0 || speed <= NEGLIGIBLE) {
        memory->plan = fitted_plan(speed > 0 ? needed : 0, v->lambda * h, 0);
        return SMITH_OK;
    }
    const base_point start = base_at(s, s->t, s->y, s->slope);
    smith_real size = 0;
    memory->radius.is_warm = false;
    assign(s, v->direction, 1 / speed, s->slope);
    const smith_status status = apply_jacobian(s, &start, &size);
    if (status != SMITH_OK)
        return status;
    const smith_real fit =
        h * dot(s, s->scratch, v->direction) / dot(s, v->direction, v->direction);
    const smith_real variance = (h * size - fit) * (h * size + fit);
    /* Other modes shift the quotient by at least variance/needed. */
    if (10000 * variance <= needed * fabs(fit))
        memory->plan = fitted_plan(needed, fit, 0);
    else if (is_fixed && needed > 1)
        memory->plan = fitted_plan(needed, 0, 2);
    else /* unless A is symmetric, the quotient of a mixture may lie left of the spectrum */
        memory->plan = fitted_plan(needed, smith_larger(fit, -needed), needed > 1 ? 1 : 0);
    return SMITH_OK;
}

/* ---- The error, and what it shows of the spectrum ---- */

/* In tolerances: the errors are inspected whenever they have piled up to the first, and the run
 * ends once eigenvalues off the negative axis account for the second. */
enum { INSPECTED_PILE = 3, MOST_DRIFT = 12 };

/* For that purpose alone, fixed steps have this tolerance, relative to the largest norm of y. */
static const smith_real FIXED_TOLERANCE = (smith_real)0.0025;

/* An estimate of the last trial's error. A stiff mode counts z times its size. */
static void set_defect(const smith_stepper *s, smith_real *restrict defect)
{
    const step_vectors *v = vectors_of(s);
    const step_memory *memory = memory_of(s);
    const smith_real *y = s->y, *f = s->slope, *y_end = v->other, *f_end = v->other_slope;
    const size_t length = v->chunks * CHUNK;
    /* A mode's error is about z (z - fit)/2, and all of its change once the fit is far to the
     * left. The last term is zero, unless the end is not finite. */
    const smith_real fit = memory->plan.fit, decay = expm1(fit);
    const smith_real gain = memory->step * (1 - fit) / (2 - fit);
    for (size_t i = 0; i < length; i++)
        defect[i] = gain * (f_end[i] - f[i] - decay * f[i]) + 0 * (y_end[i] - y[i]);
}

/* How far the last trial went. It uses the scratch space. */
static smith_real chord_norm(const smith_stepper *s)
{
    assign(s, s->scratch, 1, vectors_of(s)->other);
    subtract(s, 1, s->scratch, s->y);
    return norm(s, s->scratch);
}

/* Two steps of Arnoldi's method from the defect, whose norm is given: the eigenvalues of h df/dy
 * that are behind it. They are zero if f is undefined near the point. */
static smith_status find_modes(smith_stepper *s, const base_point *at, smith_real defect,
                               smith_complex_number z[2])
{
    smith_real *direction = vectors_of(s)->direction, size = 0;
    const smith_real h = memory_of(s)->step;
    z[0] = z[1] = (smith_complex_number){0, 0};
    memory_of(s)->radius.is_warm = false;
    set_defect(s, s->scratch);
    assign(s, direction, 1 / defect, s->scratch);
    smith_status status = apply_jacobian(s, at, &size);
    if (status != SMITH_OK)
        return status;
    const smith_real first = dot(s, s->scratch, direction);
    combine(s, 1, s->scratch, -first, direction);
    const smith_real below = norm(s, s->scratch);
    z[0].re = h * first;
    if (below <= size / 1024 + SMITH_TINY)
        return SMITH_OK;
    assign(s, direction, 1 / below, s->scratch);
    status = apply_jacobian(s, at, &size);
    if (status != SMITH_OK)
        return status;
    const smith_real second = dot(s, s->scratch, direction);
    set_defect(s, direction);
    const smith_real above = dot(s, s->scratch, direction) / defect;
    const smith_real mean = h * (first + second) / 2, gap = h * (first - second) / 2;
    const smith_real square = gap * gap + (h * above) * (h * below), root = sqrt(fabs(square));
    z[0] = square < 0 ? (smith_complex_number){mean, root} : (smith_complex_number){mean - root, 0};
    z[1].re = square < 0 ? 0 : mean + root;
    return SMITH_OK;
}

/* The power method must confirm it, since Arnoldi's values may lie outside the spectrum. The end
 * of an unstable step can be anywhere, so the estimate rises only so far at a time. */
static smith_status check_radius(smith_stepper *s, const base_point *end, smith_real defect)
{
    enum { MOST_RISE = 16 };
    step_memory *memory = memory_of(s);
    radius_memory *radius = &memory->radius;
    const smith_real covered = memory->plan.reach / fabs(memory->step), before = radius->estimate;
    set_defect(s, s->scratch);
    assign(s, vectors_of(s)->direction, 1 / defect, s->scratch);
    const smith_status status = estimate_radius(s, end);
    if (status != SMITH_OK || radius->estimate <= covered * (1 + 8 * sqrt(SMITH_EPSILON))) {
        radius->estimate = before;
        return status;
    }
    radius->estimate = smith_smaller(radius->estimate, MOST_RISE * covered);
    radius->interval = 1;
    radius->due = ORDER == 1 ? LONG_MAX : s->statistics.steps + 1;
    return SMITH_UNSTABLE;
}

/* The part of the piled errors that is due to a mode, if that is off the negative axis: one that
 * the steps follow but that hardly decays, or a stiff one that they enlarge. */
static smith_real harm_of(const smith_stepper *s, smith_complex_number z, smith_real unit)
{
    const step_vectors *v = vectors_of(s);
    const step_memory *memory = memory_of(s);
    const smith_real size = hypot(z.re, z.im), piled = memory->watch.piled;
    if (2 * z.re > -fabs(z.im) && size <= 1) {
        const smith_real each = (ORDER == 1 ? size / 2 : size * size / 6) * chord_norm(s);
        return smith_smaller(piled, memory->watch.steps * each / unit);
    }
    const bool grows =
        size > 1 && amplifies(&memory->plan, z) && norm(s, v->other_slope) > norm(s, s->slope);
    return grows ? piled / size : 0;
}

/* Looks for the cause of the errors. Gives SMITH_UNSTABLE, and raises the estimate, if the radius
 * is more than the step covered. With a tolerance in `unit` it also adds to the drift. */
static smith_status inspect(smith_stepper *s, smith_real t_next, smith_real defect, smith_real unit)
{
    const step_vectors *v = vectors_of(s);
    step_memory *memory = memory_of(s);
    spectrum_watch *watch = &memory->watch;
    const base_point end = base_at(s, t_next, v->other, v->other_slope);
    smith_complex_number z[2];
    smith_status status = find_modes(s, &end, defect, z);
    if (status != SMITH_OK)
        return status == SMITH_STOPPED ? status : SMITH_OK;
    if (smith_larger(hypot(z[0].re, z[0].im), fabs(z[1].re)) > memory->plan.reach)
        status = check_radius(s, &end, defect);
    if (status != SMITH_OK || unit == 0)
        return status;
    const smith_real harm = smith_larger(harm_of(s, z[0], unit), harm_of(s, z[1], unit));
    /* Drift is forgiven as fast as errors arise where the solution decays. */
    const smith_real drift = watch->drift + (harm > 0 ? harm : -smith_smaller(watch->piled, 1));
    if (drift > MOST_DRIFT)
        return SMITH_BAD_SPECTRUM;
    *watch = (spectrum_watch){.calm = defect, .drift = smith_larger(drift, 0), .peak = watch->peak};
    return SMITH_OK;
}

/* Adds a step's error to the pile, and inspects that when it is large or, in fixed steps, when
 * the errors have doubled. A step that fails adds nothing. */
static smith_status watch_spectrum(smith_stepper *s, smith_real t_next, smith_real defect,
                                   smith_real unit, bool is_fixed)
{
    spectrum_watch *watch = &memory_of(s)->watch;
    if (defect <= NEGLIGIBLE)
        return SMITH_OK;
    const spectrum_watch before = *watch;
    watch->piled += defect / unit;
    watch->steps++;
    watch->calm = smith_smaller(watch->calm, defect);
    if (watch->piled < INSPECTED_PILE && !(is_fixed && defect > 2 * watch->calm))
        return SMITH_OK;
    const smith_status status = inspect(s, t_next, defect, unit);
    if (status != SMITH_OK)
        *watch = before;
    return status;
}

/* ---- The step ---- */

/* Errors of e a step, relative to y, pile up to about e^(ORDER/(ORDER + 1)). So for a relative
 * accuracy r, a step may have this multiple of r^(1/ORDER) of the tolerance. */
static const smith_real LOCAL_SHARE = ORDER == 1 ? 40 : 4;

/* Runs a step that covers `needed`, leaves its defect in the scratch space, and gives the norm. */
static smith_status run_step(smith_stepper *s, smith_real t_next, smith_real needed, bool is_fixed,
                             smith_real *defect)
{
    smith_status status = plan_step(s, smith_smaller(needed, REACH), is_fixed);
    if (status == SMITH_OK)
        status = run_stages(s, t_next);
    if (status != SMITH_OK)
        return status;
    set_defect(s, s->scratch);
    *defect = norm(s, s->scratch);
    return isfinite(*defect) ? SMITH_OK : SMITH_NOT_FINITE;
}

typedef struct {
    smith_real errors[CHUNK], sizes[CHUNK], allowed[CHUNK];
} weighted_sums;

/* The control has tightened what is allowed by `factor`, which this undoes. */
static inline void add_weighted(weighted_sums *sums, size_t lane, smith_real error, smith_real size,
                                smith_real allowed, smith_real factor)
{
    const smith_real weight = factor / allowed;
    sums->errors[lane] += (weight * error) * (weight * error);
    sums->sizes[lane] += (weight * size) * (weight * size);
    sums->allowed[lane] += allowed;
}

/* The defect in units of what one step may have, which is no less than rounding puts in it. Also
 * sets `unit` to the mean of the tolerance that the caller asked for. */
static smith_real weigh_defect(const smith_stepper *s, const smith_tolerance *tolerance,
                               smith_real needed, smith_real *unit)
{
    const smith_real *y = s->y, *end = vectors_of(s)->other, *defect = s->scratch;
    const smith_real factor = tolerance->factor;
    const bool is_uniform = tolerance->relatives == NULL && tolerance->absolutes == NULL;
    const size_t chunked = is_uniform ? s->size / CHUNK * CHUNK : 0;
    weighted_sums sums = {{0}, {0}, {0}};
    for (size_t at = 0; at < chunked; at += CHUNK) {
        for (size_t k = 0; k < CHUNK; k++) {
            const smith_real size = smith_larger(fabs(y[at + k]), fabs(end[at + k]));
            const smith_real allowed = tolerance->absolute + tolerance->relative * size;
            add_weighted(&sums, k, defect[at + k], size, allowed, factor);
        }
    }
    for (size_t i = chunked; i < s->size; i++) {
        const smith_real size = smith_larger(fabs(y[i]), fabs(end[i]));
        add_weighted(&sums, 0, defect[i], size, smith_allowed(tolerance, i, size), factor);
    }
    *unit = mean_of(s, sums.allowed) / factor;
    const smith_real size = smith_larger(sqrt(mean_of(s, sums.sizes)), 1);
    const smith_real share = smith_smaller(LOCAL_SHARE / size, 1);
    const smith_real noise = SMITH_EPSILON * smith_smaller(needed, 1) * size;
    return sqrt(mean_of(s, sums.errors)) / smith_larger(share, noise);
}

static smith_status controlled_step(smith_stepper *s, smith_real t_next,
                                    const smith_tolerance *tolerance, smith_real *error)
{
    step_memory *memory = memory_of(s);
    const smith_real needed = fabs(memory->step) * radius_to_cover(&memory->radius);
    if (needed > REACH)
        return SMITH_UNSTABLE;
    smith_real defect = 0, unit = 0;
    smith_status status = run_step(s, t_next, needed, false, &defect);
    if (status == SMITH_NOT_FINITE)
        return renew_estimate(s) == SMITH_STOPPED ? SMITH_STOPPED : status;
    if (status != SMITH_OK)
        return status;
    /* Nearing the reach counts as an error, so that the control levels off just below it. */
    const smith_real load = (smith_real)0.9 * needed / REACH;
    *error = smith_larger(load * (ORDER == 1 ? load : load * load),
                          weigh_defect(s, tolerance, needed, &unit));
    if (*error > 1)
        return defect > NEGLIGIBLE ? inspect(s, t_next, defect, 0) : SMITH_OK;
    return ORDER == 1 ? watch_spectrum(s, t_next, defect, unit, false) : SMITH_OK;
}

static smith_status check_fixed_step(smith_stepper *s, smith_real t_next, smith_real defect)
{
    const step_vectors *v = vectors_of(s);
    step_memory *memory = memory_of(s);
    const smith_real peak = smith_larger(memory->watch.peak, norm(s, v->other));
    const smith_real unit = smith_larger(FIXED_TOLERANCE * peak, NEGLIGIBLE);
    const smith_status status = watch_spectrum(s, t_next, defect, unit, true);
    if (status != SMITH_OK)
        return status;
    memory->watch.peak = peak;
    return SMITH_OK;
}

/* A step that proves unstable is run again with more stages, if it may have them. */
static smith_status fixed_step(smith_stepper *s, smith_real t_next)
{
    enum { MOST_TRIES = 10 };
    const step_memory *memory = memory_of(s);
    const radius_memory *radius = &memory->radius;
    const smith_real length = fabs(memory->step);
    /* Far from a smooth solution, the stages meet a larger radius than the ends do. */
    smith_real least = memory->is_rough ? 2 * length * radius_to_cover(radius) : 0, defect = 0;
    smith_status status = SMITH_OK;
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        if (length * radius->estimate > REACH)
            return radius->bound >= 0 && length * radius->bound <= REACH ? SMITH_BAD_SPECTRUM
                                                                         : SMITH_UNSTABLE;
        const smith_real needed = smith_larger(length * radius_to_cover(radius), least);
        status = run_step(s, t_next, needed, true, &defect);
        if (status == SMITH_NOT_FINITE) {
            if (renew_estimate(s) == SMITH_STOPPED)
                return SMITH_STOPPED;
            least = 4 * smith_larger(needed, 2);
            continue;
        }
        if (status == SMITH_OK)
            status = check_fixed_step(s, t_next, defect);
        if (status != SMITH_UNSTABLE)
            return status;
    }
    return status == SMITH_UNSTABLE ? SMITH_BAD_SPECTRUM : status;
}

/* Between steps the runtime keeps switching functions there, and an overflow may have left its
 * mark. */
static void clear_padding(const smith_stepper *s)
{
    const step_vectors *v = vectors_of(s);
    for (size_t i = s->size; i < v->chunks * CHUNK; i++)
        s->scratch[i] = v->direction[i] = 0;
}

static smith_status renew_slope(smith_stepper *s)
{
    const smith_status status = evaluate(s, s->t, s->y, s->slope);
    return status == SMITH_OK && !isfinite(norm(s, s->slope)) ? SMITH_NOT_FINITE : status;
}

static smith_status restart_step(smith_stepper *s)
{
    *memory_of(s) = (step_memory){.watch.peak = norm(s, s->y)};
    memset(vectors_of(s)->direction, 0, s->size * sizeof *s->y);
    return SMITH_OK;
}

static smith_status attempt_step(smith_stepper *s, const step_request *step, smith_trial *trial)
{
    step_memory *memory = memory_of(s);
    trial->end = vectors_of(s)->other;
    s->t_before = s->t; /* the stages overwrite the last step's dense output */
    memory->step = step->h;
    memory->is_rough = memory->is_rough && step->is_fixed;
    clear_padding(s);
    smith_status status = memory->is_stale ? renew_slope(s) : SMITH_OK;
    memory->is_stale = status != SMITH_OK;
    if (status == SMITH_OK)
        status = update_radius(s, step->is_fixed);
    if (status != SMITH_OK)
        return status;
    return step->is_fixed ? fixed_step(s, step->t_next)
                          : controlled_step(s, step->t_next, step->tolerance, &trial->error);
}

/* Moves y to the end, and keeps the start in the end's place. */
static void advance(size_t chunks, smith_real *restrict y, smith_real *restrict end,
                    smith_real *restrict chord)
{
    for (size_t i = 0; i < chunks * CHUNK; i++) {
        const smith_real start = y[i];
        y[i] = end[i];
        chord[i] = end[i] - start;
        end[i] = start;
    }
}

/* The stages round each state many times. Where the trapezoidal rule agrees with them to that
 * rounding, its change is the better one, and what is left of it can be carried. */
static void carry_changes(const smith_stepper *s)
{
    const step_vectors *v = vectors_of(s);
    const smith_real rounding = (smith_real)(2 + memory_of(s)->plan.stages) * SMITH_EPSILON;
    for (size_t i = 0; i < s->size; i++) {
        const smith_real y = s->y[i], change = s->step / 2 * (s->slope[i] + v->other_slope[i]);
        const bool is_slight = fabs(change) <= sqrt(SMITH_EPSILON) * fabs(y);
        const bool agrees = is_slight && fabs(change - (v->other[i] - y)) <= rounding * fabs(y);
        const smith_real whole = change + rounding_left(v->carry[i], y);
        v->other[i] = agrees ? y + whole : v->other[i];
        v->carry[i] = agrees ? whole - (v->other[i] - y) : 0;
    }
}

static void accept_step(smith_stepper *s)
{
    step_vectors *v = vectors_of(s);
    if (CARRIES)
        carry_changes(s);
    smith_real *slope = v->other_slope;
    v->other_slope = s->slope;
    s->slope = slope;
    advance(v->chunks, s->y, v->other, v->other_slope);
    memory_of(s)->is_stale = s->was_raised;
}

/* It must not read y, which an event may have changed. */
static void interpolate_step(const smith_stepper *s, smith_real x, smith_real *y)
{
    const step_memory *memory = memory_of(s);
    const smith_real *start = vectors_of(s)->other, *chord = vectors_of(s)->other_slope;
    /* Along the chord, at the pace of the mode that the step fitted. */
    const smith_real fit = memory->plan.fit, part = fit < 0 ? expm1(x * fit) / expm1(fit) : x;
    for (size_t i = 0; i < s->size; i++)
        y[i] = start[i] + part * chord[i];
}

/* They lie in a row: y, the slope, those of step_vectors, and last the scratch space. */
enum { VECTORS = 6 + CARRIES };

static void lay_out_step(smith_stepper *s, smith_arena *arena, size_t size)
{
    step_work *w = smith_take(arena, 1, 1, sizeof *w);
    const size_t chunks = size / CHUNK + (size % CHUNK != 0), stride = chunks * CHUNK;
    smith_real *y = smith_take(arena, VECTORS, chunks, CHUNK * sizeof *y);
    smith_take(arena, 1, SCRATCH(0), sizeof *y);
    if (w == NULL)
        return;
    w->vectors = (step_vectors){.chunks = chunks,
                                .other = y + 2 * stride,
                                .other_slope = y + 3 * stride,
                                .direction = y + 4 * stride,
                                .carry = CARRIES ? y + 5 * stride : NULL};
    s->work = w;
    s->y = y;
    s->slope = y + stride;
    s->scratch = y + (VECTORS - 1) * stride;
}

static smith_status reset_step(smith_stepper *s)
{
    step_vectors *v = vectors_of(s);
    memset(s->y + s->size, 0, (VECTORS * v->chunks * CHUNK - s->size) * sizeof *s->y);
    v->count = smith_sum_of_all(s, (smith_real)s->size);
    return v->count > 0 ? SMITH_OK : SMITH_BAD_ARGUMENT;
}

#define STEP_TRAITS .order = ORDER, .error_power = ORDER + 1, .lanes = 1, .rounding = ROUNDING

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

size_t chebyshev_workspace_size(size_t size)
{
    return workspace_size(size);
}

smith_status chebyshev_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system, smith_real t,
    const smith_real *y)
{
    const smith_status status = place_with_callbacks(s, workspace, bytes, system, t, y);
    return begin_stepper(s, status);
}

smith_status chebyshev_set_lambda(smith_stepper *s, smith_real lambda)
{
    if (s == NULL || s->method != &METHOD || !(lambda <= 0 && isfinite(lambda)))
        return SMITH_BAD_ARGUMENT;
    vectors_of(s)->lambda = lambda;
    return SMITH_OK;
}

/* Made by stepsmith 0.2.0. SPDX-License-Identifier: 0BSD
 * This file is for chebyshev. Its checksum is e9736ca7ee254572. */
