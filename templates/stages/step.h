// The step around the stages. Each kind of table has defined:
//
//   STAGE_UNIT(h)                 what turns a sum of stages into a change of y
//   restart_stages(s)             as restart_step
//   run_stages(s, step, trial)    those of the table itself
//   complete_stages(s, step)      any more that a good step needs
//   filter_estimate(w), filter_defect(w, h)   each leaves an error in `error`
//   carry_stages(s)               keeps what the next step can use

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
#ifdef T_is_rosenbrock
    /* In real time, the estimate would be a twentieth of the cost. */
    if (step->is_fixed) {
        smith_real zero = 0; /* or NaN */
        EACH_PLACE (i, w)
            zero += 0 * w->y_end[i];
        return zero == 0 ? SMITH_OK : SMITH_NOT_FINITE;
    }
#endif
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
#ifdef T_is_rosenbrock
    do
        status = try_step(s, step, trial);
    while (status != SMITH_OK && status != SMITH_STOPPED && mend_start(w));
#else
    status = try_step(s, step, trial);
#endif
    if (status != SMITH_OK || trial->error > 1)
        return status;
#ifdef T_tests_gentleness
    w->system.tape.is_gentle = !w->is_read && !step->is_fixed && step_is_gentle(s, step);
    w->is_read = w->is_read || (!step->is_fixed && !w->system.tape.is_gentle);
#else
    w->is_read = w->is_read || s->enclosures != NULL;
#endif
    status = complete_stages(s, step);
    if (status == SMITH_OK && CHECKS_IF_READ && w->is_read && !step->is_fixed)
        status = check_defect(s, step, &trial->error);
    return status;
}

static smith_status attempt_step(smith_stepper *s, const step_request *step, smith_trial *trial)
{
#ifdef T_is_large
    step_work *w = s->work;
    w->solver_status = SMITH_OK;
    const smith_status status = run_step(s, step, trial);
    return w->solver_status != SMITH_OK ? w->solver_status : status;
#else
    return run_step(s, step, trial);
#endif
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
