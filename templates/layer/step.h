/* ---- The step ---- */

#define ROUNDING (8 * SMITH_EPSILON)

static void lay_out_step(smith_stepper *s, smith_arena *arena, size_t size)
{
    step_work *w = smith_take(arena, 1, size, sizeof *w);
    if (w == NULL)
        return;
    s->work = w;
    s->y = &w->y;
    s->slope = &w->slope;
    s->scratch = w->scratch;
}

static smith_status reset_step(smith_stepper *s)
{
    step_work *w = s->work;
    w->undamped = (smith_real)INFINITY;
    w->lost = 0;
    return SMITH_OK;
}

static smith_status restart_step(smith_stepper *s)
{
    step_work *w = s->work;
    smith_real value[2];
    model_eps(w->system.parameters, &w->eps);
    model_coefficients(w->system.parameters, w->system.held, s->t, value);
    s->statistics.evaluations++;
    /* In a very thin layer the rate is mostly rounding, so there the slope is that of a thicker. */
    const smith_real thinnest = sqrt(SMITH_EPSILON) * fabs(value[0]) * (1 + fabs(s->t));
    const smith_real slope =
        w->slope / copysign(smith_larger(fabs(w->eps), thinnest), w->eps != 0 ? w->eps : value[0]);
    w->slope = isfinite(slope) ? slope : 0;
    w->lost = rounding_left(w->lost, w->y);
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
    *error = weighed_error(&w->trial, tolerance);
    if (status != SMITH_OK || *error <= 1 ||
        fabs(step.length) > FEWEST_TIMES * SMITH_EPSILON * fabs(step.from))
        return status;
    *error = 0; /* t is too coarse for this layer */
    return refine(w, step, w->y, tolerance, SMITH_DEFAULT_MAX_STEPS, &w->trial);
}

static smith_status attempt_step(smith_stepper *s, const step_request *asked, smith_trial *trial)
{
    step_work *w = s->work;
    const span step = {s->t, asked->t_next, asked->h};
    const bool forwards = asked->h > 0;
    trial->end = &w->trial.u;
    s->statistics.evaluations += asked->is_fixed ? POINTS : POINTS + STRIDE + 1;
    const smith_status status = asked->is_fixed
                                    ? fixed_attempt(w, step)
                                    : adaptive_attempt(w, step, asked->tolerance, &trial->error);
    const smith_real seen = w->trial.undamped;
    if (isfinite(seen) && (!isfinite(w->undamped) || (seen < w->undamped) == forwards)) {
        w->undamped = s->statistics.warning_time = seen;
        s->statistics.warning = forwards ? SMITH_UNDAMPED : SMITH_UNDAMPED_BACKWARDS;
    }
    w->tried = step;
    return status;
}

static void accept_step(smith_stepper *s)
{
    step_work *w = s->work;
    w->last = w->tried;
    w->tolerance = w->trial_tolerance;
    w->y_before = w->y;
    w->y = w->trial.u;
    w->lost = w->trial.lost;
}

/* Within a fixed step: a shorter one, unless that is less accurate, as it is in a layer that the
 * step has leapt. The goal stops at what some thousands of steps can reach. */
static smith_status within_fixed_step(const step_work *w, span part, step_result *result)
{
    enum { MOST_TRIES = 100000 };
    const bool has_estimate = doubled_step(w, w->last, w->y_before, result) == SMITH_OK;
    const smith_tolerance own = {
        .relative = smith_larger(8 * ROUNDING, pow((smith_real)1e-4, ORDER + 1)),
        .absolute = (has_estimate ? 2 * result->error : 0) + SMITH_TINY * SMITH_TINY};
    if (has_estimate && doubled_step(w, part, w->y_before, result) == SMITH_OK &&
        weighed_error(result, &own) > 1)
        return refine(w, part, w->y_before, &own, MOST_TRIES, result);
    const smith_status status = plain_step(w, part, w->y_before, 0, HELD_BRANCHES, result);
    return status == SMITH_OK ? status : refine(w, part, w->y_before, &own, MOST_TRIES, result);
}

/* No polynomial follows a layer, so this steps afresh. If that fails, y is NaN. */
static void interpolate_step(const smith_stepper *s, smith_real x, smith_real *y)
{
    const step_work *w = s->work;
    const smith_real length = x * w->last.length;
    const span part = {w->last.from, w->last.from + length, length};
    step_result result = {.u = w->y_before};
    smith_status status = SMITH_OK;
    if (part.length != 0)
        status = w->tolerance.absolute > 0
                     ? refine(w, part, w->y_before, &w->tolerance, SMITH_DEFAULT_MAX_STEPS, &result)
                     : within_fixed_step(w, part, &result);
    *y = status == SMITH_OK ? result.u : (smith_real)NAN;
}

/* Adaptive steps are extrapolated, and so have the higher order. */
#define STEP_TRAITS \
    .order = ORDER + 1, .error_power = ORDER + 1, .lanes = 1, .rounding = ROUNDING, \
    .leaps_layers = true
