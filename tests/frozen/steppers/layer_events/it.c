/* stepsmith emit taylor:3 --model it.ode --name it -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * taylor:3 has order 3 and is A(alpha)-stable with alpha = 88.230152 degrees.
 */
#include "it.h"

#include <stdint.h>

/* Enough to fill the widest vector. */
#define SMITH_BLOCK_SIZE 16
#include "smith_block.h"

/* A step uses a and f at POINTS points, and spans STRIDE of their intervals. */
enum { POINTS = 3, LAST = POINTS - 1, STRIDE = POINTS > 1 ? POINTS - 1 : 1 };

/* The next u is base + change. The base is u while a step changes it little, so that the change
 * keeps its digits; otherwise it is 0, so that a decayed u keeps its own. */
typedef struct {
    smith_real base, change;
} next_value;

static inline smith_status check_finite(next_value next)
{
    return isfinite(next.base + next.change) ? SMITH_OK : SMITH_NOT_FINITE;
}

/* Kahan's summation: *lost is what rounding has so far left out of u. */
static inline smith_real add_carefully(next_value next, smith_real *lost)
{
    const smith_real change = next.base != 0 ? next.change + *lost : next.change;
    const smith_real sum = next.base + change;
    *lost = change - (sum - next.base);
    return sum;
}

/* ---- One step: u_next = (u + N(z, g))/D(z), with z = a h/eps and g = f h/eps ---- */

/* The parts 1, D - 1 and N, all times one positive factor. */
enum { ONE, EXCESS, SOURCE, PARTS };

/* A smaller denominator has lost its digits. */
#define LEAST_DENOMINATOR DBL_MIN

/* The parts are homogeneous, so e, z and g are eps, a h and f h at any common scale.
 * As a recurrence: 19 additions and 26 multiplications. */
SMITH_INLINE void ratio_parts(smith_real e, const smith_real *z, const smith_real *g,
                              smith_real *ratio)
{
    const smith_real v1 = e * e;
    const smith_real v2 = z[0] - z[2];
    const smith_real v3 = z[1] - z[2];
    const smith_real v4 = z[2] + 0.45 * v2 + 0.6 * v3;
    const smith_real v5 = 0.66666666666666667 /* 2/3 */ * v3;
    const smith_real v6 = e * (z[2] + 0.3333333333333333 /* 1/3 */ * v2 + v5)
        + 0.3333333333333333 /* 1/3 */ * (z[2] * v4);
    const smith_real v7 = v1 * (z[2] + 0.16666666666666667 /* 1/6 */ * v2 + v5) + 0.5 * (z[2] * v6)
        - 0.16666666666666667 /* 1/6 */ * (v4 * (e * (v2 - 4.0 * v3)));
    const smith_real v8 = g[0] - g[2];
    const smith_real v9 = g[1] - g[2];
    const smith_real v10 = (g[2] + 0.16666666666666667 /* 1/6 */ * v8
        + 0.66666666666666667 /* 2/3 */ * v9) * v1 + 0.5 * (g[2] * v6)
        - 0.16666666666666667 /* 1/6 */ * (v4 * ((v8 - 4.0 * v9) * e));
    ratio[ONE] = e * v1;
    ratio[EXCESS] = v7;
    ratio[SOURCE] = v10;
}

static inline smith_status take_step(smith_real eps, smith_real h, const smith_real *a,
                                     const smith_real *f, smith_real u, next_value *next)
{
    if (eps == 0) {
        if (a[LAST] == 0)
            return SMITH_BAD_DENOMINATOR;
        *next = (next_value){0, f[LAST] / a[LAST]};
        return check_finite(*next);
    }
    /* At this scale e and the mean |z| add up to 1, so nothing overflows. */
    smith_real total = fabs(a[0]);
    for (int j = 1; j < POINTS; j++)
        total += fabs(a[j]);
    const smith_real size = fabs(eps) + fabs(h) / POINTS * total;
    const smith_real scale = copysign(1 / size, eps), length = scale * h;
    smith_real z[POINTS], g[POINTS], ratio[PARTS];
    for (int j = 0; j < POINTS; j++) {
        z[j] = length * a[j];
        g[j] = length * f[j];
    }
    ratio_parts(scale * eps, z, g, ratio);
    const smith_real denominator = ratio[ONE] + ratio[EXCESS];
    if (denominator < LEAST_DENOMINATOR)
        return SMITH_BAD_DENOMINATOR;
    const bool is_mild = ratio[EXCESS] < ratio[ONE];
    const smith_real weight = is_mild ? -ratio[EXCESS] : ratio[ONE];
    *next = (next_value){is_mild ? u : 0, (ratio[SOURCE] + weight * u) / denominator};
    return check_finite(*next);
}

/* ---- The model ---- */

enum { STATES = IT_STATES, HELD = 1, MARGINS = 1 };

const smith_real it_defaults[] = {
    0.01, /* eps */
};

void it_start(const smith_real *parameters, smith_real t, smith_real *y)
{
    const smith_real *p = parameters != NULL ? parameters : it_defaults;
    (void)p, (void)t;
    y[0] = 0.0; /* u */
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
    held[0] = (t - 0.4 >= 0 ? (smith_real)1 : 0);
}

/* Each margin turns negative where a held branch ends. */
static void branch_margins(const smith_real *p, const smith_real *held, smith_real t,
                           const smith_real *y, smith_real *margin)
{
    (void)p, (void)held, (void)t, (void)y, (void)margin;
    const smith_real v1 = t - 0.4;
    margin[0] = (held[0] != 0 ? v1 : -v1);
}

/* f(t, y) */
static void rates_at_point(const smith_real *p, const smith_real *held, smith_real t,
                           const smith_real *restrict y, smith_real *restrict f)
{
    (void)p, (void)held, (void)t, (void)y;
    f[0] = 1.0 + held[0] * t - y[0] * (2.0 + sin(t)); /* u */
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
    value[0] = t - 0.74;
}

static int event_act(size_t event, smith_real t, smith_real *y, void *data)
{
    const smith_real *p = *(const smith_real **)data;
    (void)p, (void)t, (void)y;
    switch (event) {
    case 0:
        y[0] = 2.0; /* u */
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

static void model_eps(const smith_real *p, smith_real *eps)
{
    (void)p;
    eps[0] = p[0];
}

static void model_coefficients(const smith_real *p, const smith_real *held, smith_real t,
                               smith_real *value)
{
    (void)p, (void)held, (void)t;
    value[0] = 2.0 + sin(t); /* a */
    value[1] = 1.0 + held[0] * t; /* f */
}

/* ---- Steps and their errors ---- */

/* The scheme's order on this model. */
enum { ORDER = 3 };

/* A step within the stepper's own is much shorter than t can tell, so it has a length too. */
typedef struct {
    smith_real from, to, length;
} span;

typedef struct {
    smith_real u, error;
    smith_real lost;     /* by rounding u */
    smith_real undamped; /* as in the samples */
} step_result;

typedef struct {
    const smith_real *parameters;
    smith_real eps, y, slope, lost, undamped;
    step_result trial;
    /* The last step, for interpolation. A fixed step has a tolerance of zero. */
    span last;
    smith_real y_before;
    smith_tolerance tolerance, trial_tolerance;
    smith_real held[HELD + 1], scratch[STATES + 3 * MARGINS];
    smith_real event_work[SMITH_EVENT_WORK(EVENTS)];
} step_work;

enum { FIRST_SAMPLE = STRIDE - LAST, MOST_SAMPLES = 2 * STRIDE + 1 };

typedef struct {
    smith_real a[MOST_SAMPLES], f[MOST_SAMPLES];
    smith_real undamped; /* the first time with a h/eps <= 0, or infinity */
    bool grows_fast;     /* somewhere a h/eps < -1 */
} samples;

/* Past a switch, a and f may continue on their held branches, or be the model's true ones. */
typedef enum { HELD_BRANCHES, TRUE_BRANCHES } branches;

static bool is_past_switch(const step_work *w, smith_real t)
{
    smith_real margin[MARGINS + 1] = {0};
    branch_margins(w->parameters, w->held, t, &w->y, margin);
    for (int i = 0; i < MARGINS; i++)
        if (margin[i] < 0)
            return true;
    return false;
}

/* At the ends of equal intervals. */
static void sample(const step_work *w, span step, int intervals, branches which, samples *at)
{
    at->undamped = (smith_real)INFINITY;
    at->grows_fast = false;
    for (int j = intervals; j >= FIRST_SAMPLE; j--) {
        smith_real t = step.from + step.length * (smith_real)j / (smith_real)intervals;
        if (j == intervals || (step.length > 0 ? t > step.to : t < step.to))
            t = step.to;
        smith_real value[2], fresh[HELD + 1] = {0};
        const bool leaves = which == TRUE_BRANCHES && is_past_switch(w, t);
        if (leaves)
            hold_values(w->parameters, t, &w->y, fresh);
        model_coefficients(w->parameters, leaves ? fresh : w->held, t, value);
        at->a[j] = value[0];
        at->f[j] = value[1];
        const smith_real damping = (step.length > 0) == (w->eps > 0) ? value[0] : -value[0];
        if (w->eps != 0 && damping <= 0) {
            at->grows_fast |= fabs(damping * step.length) > fabs(w->eps);
            at->undamped = leaves || !is_past_switch(w, t) ? t : at->undamped;
        }
    }
}

/* The scheme itself. */
static smith_status plain_step(const step_work *w, span step, smith_real u, smith_real lost,
                               branches which, step_result *result)
{
    samples at;
    next_value next;
    sample(w, step, STRIDE, which, &at);
    *result = (step_result){.lost = lost, .undamped = at.undamped};
    const smith_status status =
        take_step(w->eps, step.length, at.a + FIRST_SAMPLE, at.f + FIRST_SAMPLE, u, &next);
    if (status == SMITH_OK)
        result->u = add_carefully(next, &result->lost);
    return status;
}

static smith_status advance(const step_work *w, smith_real h, const smith_real *a,
                            const smith_real *f, smith_real *u)
{
    next_value next;
    const smith_status status = take_step(w->eps, h, a, f, *u, &next);
    if (status == SMITH_OK)
        *u = next.base + next.change;
    return status;
}

/* One step against two of half the length. Their difference estimates the error of the first, and
 * Richardson's extrapolation gains an order, which keeps the total error in proportion. */
static smith_status doubled_step(const step_work *w, span step, smith_real u, step_result *result)
{
    samples at;
    sample(w, step, 2 * STRIDE, HELD_BRANCHES, &at);
    *result = (step_result){.undamped = at.undamped};
    if (at.grows_fast) /* long steps would agree on damping what grows */
        return SMITH_UNSTABLE;
    const smith_real *a = at.a, *f = at.f;
    smith_real whole_a[POINTS], whole_f[POINTS];
    for (size_t j = 0; j < POINTS; j++) {
        whole_a[j] = a[2 * (j + FIRST_SAMPLE)];
        whole_f[j] = f[2 * (j + FIRST_SAMPLE)];
    }
    smith_real whole = u, halves = u;
    smith_status status = advance(w, step.length, whole_a, whole_f, &whole);
    for (int j = FIRST_SAMPLE; status == SMITH_OK && j + LAST < MOST_SAMPLES; j += STRIDE)
        status = advance(w, step.length / 2, a + j, f + j, &halves);
    result->u = halves + (halves - whole) / ((1 << ORDER) - 1);
    result->error = fabs(halves - whole);
    return status == SMITH_OK && !isfinite(result->u) ? SMITH_NOT_FINITE : status;
}

static smith_real weighed_error(const step_result *result, smith_real before,
                                const smith_tolerance *tolerance)
{
    return result->error /
           smith_allowed(tolerance, 0, smith_larger(fabs(before), fabs(result->u)));
}

/* Crosses a span in steps of its own. They are measured from its start, so they can resolve a
 * layer there however thin it is. */
static smith_status refine(const step_work *w, span whole, smith_real u,
                           const smith_tolerance *tolerance, step_result *result)
{
    smith_real done = 0, h = whole.length;
    for (long tries = 0; tries < SMITH_DEFAULT_MAX_STEPS; tries++) {
        const smith_real left = whole.length - done, from = whole.from + done;
        const bool lands = fabs(h) >= fabs(left);
        const span step = {from, lands ? whole.to : from + h, lands ? left : h};
        if (!lands && done + h == done)
            return SMITH_STEP_TOO_SMALL;
        const bool ok = doubled_step(w, step, u, result) == SMITH_OK;
        const smith_real error = ok ? weighed_error(result, u, tolerance) : (smith_real)INFINITY;
        if (error <= 1 && lands)
            return SMITH_OK;
        if (error <= 1) {
            u = result->u;
            done += h;
        }
        const smith_real ideal = pow(error + SMITH_TINY, -1 / (smith_real)(ORDER + 1));
        h = step.length * smith_smaller(smith_larger(8 * ideal, 1), 50) / 10;
    }
    return SMITH_TOO_MANY_STEPS;
}

/* ---- The stepper ---- */

#define ROUNDING (8 * SMITH_EPSILON)

static smith_status restart(smith_stepper *s)
{
    step_work *w = s->work;
    if (!isfinite(s->t) || !isfinite(w->y))
        return SMITH_BAD_ARGUMENT;
    smith_real rate, value[2];
    hold_values(w->parameters, s->t, &w->y, w->held);
    model_eps(w->parameters, &w->eps);
    model_coefficients(w->parameters, w->held, s->t, value);
    rates_at_point(w->parameters, w->held, s->t, &w->y, &rate);
    s->statistics.evaluations += 2;
    /* The slope only guides the first step, which need not resolve a very thin layer. */
    const bool is_thin = fabs(w->eps) <= sqrt(SMITH_EPSILON) * fabs(value[0]) * (1 + fabs(s->t));
    w->slope = is_thin || !isfinite(rate / w->eps) ? 0 : rate / w->eps;
    w->lost = 0;
    return SMITH_OK;
}

/* A held branch may fail beyond its end, where the driver will cut the step anyway. */
static smith_status fixed_attempt(step_work *w, span step)
{
    w->trial_tolerance = (smith_tolerance){0};
    const smith_status status = plain_step(w, step, w->y, w->lost, HELD_BRANCHES, &w->trial);
    return status == SMITH_OK ? status
                              : plain_step(w, step, w->y, w->lost, TRUE_BRANCHES, &w->trial);
}

static smith_status adaptive_attempt(step_work *w, span step, const smith_tolerance *tolerance,
                                     smith_real *error)
{
    enum { FEWEST_TIMES = 1024 };
    w->trial_tolerance = *tolerance;
    const smith_status status = doubled_step(w, step, w->y, &w->trial);
    *error = weighed_error(&w->trial, w->y, tolerance);
    if (status != SMITH_OK || *error <= 1 ||
        fabs(step.length) > FEWEST_TIMES * SMITH_EPSILON * fabs(step.from))
        return status;
    *error = 0; /* t is too coarse for this layer */
    return refine(w, step, w->y, tolerance, &w->trial);
}

static smith_status attempt(smith_stepper *s, smith_real t_next, const smith_tolerance *tolerance,
                            smith_trial *trial)
{
    step_work *w = s->work;
    const span step = {s->t, t_next, t_next - s->t};
    *trial = (smith_trial){.end = &w->trial.u};
    s->statistics.evaluations += tolerance != NULL ? POINTS + STRIDE : POINTS;
    const smith_status status = tolerance != NULL
                                    ? adaptive_attempt(w, step, tolerance, &trial->error)
                                    : fixed_attempt(w, step);
    const smith_real seen = w->trial.undamped;
    if (isfinite(seen) && (!isfinite(w->undamped) || (seen < w->undamped) == (t_next > s->t)))
        w->undamped = seen;
    return status;
}

static void accept(smith_stepper *s, smith_real t_next)
{
    step_work *w = s->work;
    w->last = (span){s->t, t_next, t_next - s->t};
    w->tolerance = w->trial_tolerance;
    w->y_before = w->y;
    w->y = w->trial.u;
    w->lost = w->trial.lost;
}

/* Within a fixed step: a shorter one, unless that is less accurate, as it is in a layer that the
 * step has leapt. The goal stops at what some thousands of steps can reach. */
static smith_status within_fixed_step(const step_work *w, span part, step_result *result)
{
    const bool has_estimate = doubled_step(w, w->last, w->y_before, result) == SMITH_OK;
    const smith_tolerance own = {
        .relative = smith_larger(8 * ROUNDING, pow((smith_real)1e-4, ORDER + 1)),
        .absolute = (has_estimate ? 2 * result->error : 0) + SMITH_TINY * SMITH_TINY};
    if (has_estimate && doubled_step(w, part, w->y_before, result) == SMITH_OK &&
        weighed_error(result, w->y_before, &own) > 1)
        return refine(w, part, w->y_before, &own, result);
    const smith_status status = plain_step(w, part, w->y_before, 0, HELD_BRANCHES, result);
    return status == SMITH_OK ? status : refine(w, part, w->y_before, &own, result);
}

/* No polynomial follows a layer, so this steps afresh. If that fails, y is NaN. */
static void interpolate(const smith_stepper *s, smith_real t, smith_real *y)
{
    const step_work *w = s->work;
    const span part = {w->last.from, t, t - w->last.from};
    step_result result = {.u = w->y_before};
    smith_status status = SMITH_OK;
    if (part.length != 0)
        status = w->tolerance.absolute > 0 ? refine(w, part, w->y_before, &w->tolerance, &result)
                                           : within_fixed_step(w, part, &result);
    *y = status == SMITH_OK ? result.u : (smith_real)NAN;
}

static void margins(const smith_stepper *s, smith_real t, const smith_real *y, smith_real *margin)
{
    const step_work *w = s->work;
    branch_margins(w->parameters, w->held, t, y, margin);
}

static const smith_method METHOD = {
    .scheme = "taylor:3",
    .order = ORDER + 1, /* of adaptive steps, which are extrapolated */
    .error_power = ORDER + 1,
    .lanes = 1,
    .rounding = ROUNDING,
    .restart = restart,
    .attempt = attempt,
    .accept = accept,
    .interpolate = interpolate,
    .margin_count = MARGINS,
    .margins = margins,
};

enum { ALIGNMENT = _Alignof(step_work), WORKSPACE_BYTES = sizeof(step_work) + ALIGNMENT };

_Static_assert(WORKSPACE_BYTES <= IT_WORKSPACE_BYTES,
               "the header's bound on the workspace must hold on this target");

smith_status it_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_real *parameters, smith_real t,
    const smith_real *y)
{
    if (s == NULL || workspace == NULL)
        return SMITH_BAD_ARGUMENT;
    if (bytes < WORKSPACE_BYTES)
        return SMITH_SMALL_WORKSPACE;
    smith_real start = y != NULL ? *y : 0;
    if (y == NULL)
        it_start(parameters, t, &start);
    step_work *w = (void *)((char *)workspace + -(uintptr_t)workspace % ALIGNMENT);
    *w = (step_work){.parameters = parameters != NULL ? parameters : it_defaults,
                     .y = start,
                     .undamped = (smith_real)INFINITY};
    *s = (smith_stepper){.method = &METHOD, .size = STATES, .t = t, .y = &w->y, .t_before = t,
                         .slope = &w->slope, .scratch = w->scratch, .work = w};
    s->events = model_events(&w->parameters, w->event_work);
    return isfinite(t) && isfinite(start) ? SMITH_OK : SMITH_BAD_ARGUMENT;
}

bool it_met_undamped(const smith_stepper *s, smith_real *t)
{
    const step_work *w = s->work;
    if (isfinite(w->undamped))
        *t = w->undamped;
    return isfinite(w->undamped);
}
