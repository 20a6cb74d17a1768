/* ---- Steps and their errors ---- */

/* A step within the stepper's own is much shorter than t can tell, so it has a length too. */
typedef struct {
    smith_real from, to, length;
} span;

typedef struct {
    smith_real u, error;
    smith_real roughness; /* of a, in units of what the error estimate can be trusted with */
    smith_real kept;      /* the size of the first u, unless the step forgets it */
    smith_real lost;      /* by rounding u */
    smith_real undamped;  /* as in the samples */
} step_result;

typedef struct {
    system_work system;
    smith_real eps, y, slope, lost, undamped;
    span tried;
    step_result trial;
    /* The last step, for interpolation. A fixed step has a tolerance of zero. */
    span last;
    smith_real y_before;
    smith_tolerance tolerance, trial_tolerance;
    smith_real scratch[SCRATCH(STATES)];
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
    smith_real switching[SWITCHES + 1] = {0};
    switching_functions(w->system.parameters, w->system.held, t, &w->y, switching);
    for (int i = 0; i < SWITCHES; i++)
        if (switching[i] < 0)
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
            hold_values(w->system.parameters, t, &w->y, fresh);
        model_coefficients(w->system.parameters, leaves ? fresh : w->system.held, t, value);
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

/* Long steps all give about f/a at their end, and so would agree on leaping a dip in a, where u
 * leaves f/a. They must follow a to within a factor of 2, at a point off their grid too. */
static void judge_length(const step_work *w, span step, const samples *at, smith_real u,
                         step_result *result)
{
    smith_real value[2];
    model_coefficients(w->system.parameters, w->system.held,
                       step.from + (smith_real)0.382 * step.length, value);
    smith_real least = value[0], most = value[0];
    for (int j = FIRST_SAMPLE; j < MOST_SAMPLES; j++) {
        least = smith_smaller(at->a[j], least);
        most = smith_larger(at->a[j], most);
    }
    const smith_real largest = smith_larger(most, -least), smallest = smith_larger(least, -most);
    const smith_real z = w->eps != 0 ? largest * fabs(step.length / w->eps) : 0;
    const smith_real rough = smallest > 0 ? smith_smaller((most - least) / smallest, z) : z;
    result->roughness = pow(smith_smaller(rough, 8), ORDER + 1);
    result->kept = w->eps != 0 && z <= 1 ? fabs(u) : 0;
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
    judge_length(w, step, &at, u, result);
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
#ifdef T_misses_lag
    /* With a and f constant in a step, long steps all miss how far u lags behind f/a. */
    const smith_real drift = 2 * fabs(f[2] - f[1] - (a[2] - a[1]) * halves) * fabs(step.length);
    const smith_real size = fabs(w->eps) + fabs(a[2] * step.length);
    result->error += drift / size * (fabs(w->eps) / size);
#endif
    return status == SMITH_OK && !isfinite(result->u) ? SMITH_NOT_FINITE : status;
}

static smith_real weighed_error(const step_result *result, const smith_tolerance *tolerance)
{
    const smith_real size = smith_larger(result->kept, fabs(result->u));
    return smith_larger(result->roughness, result->error / smith_allowed(tolerance, 0, size));
}

/* Crosses a span in steps of its own. They are measured from its start, so they can resolve a
 * layer there however thin it is. */
static smith_status refine(const step_work *w, span whole, smith_real u,
                           const smith_tolerance *tolerance, long most, step_result *result)
{
    smith_real done = 0, h = whole.length;
    for (long tries = 0; tries < most; tries++) {
        const smith_real left = whole.length - done, from = whole.from + done;
        const bool lands = fabs(h) >= fabs(left);
        const span step = {from, lands ? whole.to : from + h, lands ? left : h};
        if (!lands && done + h == done)
            return SMITH_STEP_TOO_SMALL;
        const bool ok = doubled_step(w, step, u, result) == SMITH_OK;
        const smith_real error = ok ? weighed_error(result, tolerance) : (smith_real)INFINITY;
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
