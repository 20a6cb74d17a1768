m4_dnl The smith_stepper of a scheme for eps u' + a u = f, from layer_model.c.
m4_dnl   T_name, T_NAME, T_scheme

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
    /* In a very thin layer the rate is mostly rounding, so there the slope is that of a thicker. */
    const smith_real thinnest = sqrt(SMITH_EPSILON) * fabs(value[0]) * (1 + fabs(s->t));
    const smith_real slope =
        rate / copysign(smith_larger(fabs(w->eps), thinnest), w->eps != 0 ? w->eps : value[0]);
    w->slope = isfinite(slope) ? slope : 0;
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
    *error = weighed_error(&w->trial, tolerance);
    if (status != SMITH_OK || *error <= 1 ||
        fabs(step.length) > FEWEST_TIMES * SMITH_EPSILON * fabs(step.from))
        return status;
    *error = 0; /* t is too coarse for this layer */
    return refine(w, step, w->y, tolerance, SMITH_DEFAULT_MAX_STEPS, &w->trial);
}

static smith_status attempt(smith_stepper *s, smith_real t_next, const smith_tolerance *tolerance,
                            smith_trial *trial)
{
    step_work *w = s->work;
    const span step = {s->t, t_next, t_next - s->t};
    *trial = (smith_trial){.end = &w->trial.u};
    s->statistics.evaluations += tolerance != NULL ? POINTS + STRIDE + 1 : POINTS;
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
static void interpolate(const smith_stepper *s, smith_real t, smith_real *y)
{
    const step_work *w = s->work;
    const span part = {w->last.from, t, t - w->last.from};
    step_result result = {.u = w->y_before};
    smith_status status = SMITH_OK;
    if (part.length != 0)
        status = w->tolerance.absolute > 0
                     ? refine(w, part, w->y_before, &w->tolerance, SMITH_DEFAULT_MAX_STEPS, &result)
                     : within_fixed_step(w, part, &result);
    *y = status == SMITH_OK ? result.u : (smith_real)NAN;
}

static void margins(const smith_stepper *s, smith_real t, const smith_real *y, smith_real *margin)
{
    const step_work *w = s->work;
    branch_margins(w->parameters, w->held, t, y, margin);
}

static const smith_method METHOD = {
    .scheme = "T_scheme",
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
    .leaps_layers = true,
};

enum { ALIGNMENT = _Alignof(step_work), WORKSPACE_BYTES = sizeof(step_work) + ALIGNMENT };

_Static_assert(WORKSPACE_BYTES <= T_NAME«»_WORKSPACE_BYTES,
               "the header's bound on the workspace must hold on this target");

smith_status T_name«»_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_real *parameters, smith_real t,
    const smith_real *y)
{
    if (s == NULL || workspace == NULL)
        return SMITH_BAD_ARGUMENT;
    if (bytes < WORKSPACE_BYTES)
        return SMITH_SMALL_WORKSPACE;
    smith_real start = y != NULL ? *y : 0;
    if (y == NULL)
        T_name«»_start(parameters, t, &start);
    step_work *w = (void *)((char *)workspace + -(uintptr_t)workspace % ALIGNMENT);
    *w = (step_work){.parameters = parameters != NULL ? parameters : T_name«»_defaults,
                     .y = start,
                     .undamped = (smith_real)INFINITY};
    *s = (smith_stepper){.method = &METHOD, .size = STATES, .t = t, .y = &w->y, .t_before = t,
                         .slope = &w->slope, .scratch = w->scratch, .work = w};
m4_ifdef(«T_event_count», «    s->events = model_events(&w->parameters, w->event_work);
»)m4_ifdef(«T_pulse_count», «    s->pulses = (smith_pulses){pulse_pace, w->parameters};
»)m4_dnl
    return isfinite(t) && isfinite(start) ? SMITH_OK : SMITH_BAD_ARGUMENT;
}

bool T_name«»_met_undamped(const smith_stepper *s, smith_real *t)
{
    const step_work *w = s->work;
    if (isfinite(w->undamped))
        *t = w->undamped;
    return isfinite(w->undamped);
}
