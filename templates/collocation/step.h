// A collocation step, for both layouts. Besides what newton.h needs, a layout has defined:
//
//   lay_out_step, reset_step           as core/method.h describes them
//   layout_restart(s)                  solves any algebraic equations
//   layout_known(w, i, j)              the place of k_j for state i
//   layout_start(s, step, is_carried)  sets k from the last step, or else k_0 from the slope
//   layout_finish(s, trial)            reads out the end of the step
//   layout_estimate(s, step, error)
//   layout_lead(s, step, trial, solver)   calls the solver, with any threads at hand
//   layout_accept(s), layout_combine(s, weights, x, y)

/* ---- The whole step ---- */

static smith_status restart_step(smith_stepper *s)
{
    /* After an event the old Jacobian may be far off, and Newton's method slow to show it. */
    ((step_work *)s->work)->memory = (step_memory){0};
    return layout_restart(s);
}

#ifdef T_expands_start
/* Each Taylor coefficient of f gives the next of u. */
static smith_status expand_further(smith_stepper *s, smith_real h)
{
    step_work *w = s->work;
    const series_room *room = w->system.rooms;
    smith_status status = SMITH_OK;
    for (int terms = 2; status == SMITH_OK && terms <= KNOWN; terms++) {
        for (size_t i = 0; i < SIZE(w); i++) {
            room->y[i] = (smith_series){terms, {s->y[i]}};
            for (int j = 1; j < terms; j++)
                room->y[i].c[j] = *layout_known(w, i, j - 1);
        }
        s->statistics.evaluations++;
        status =
            smith_status_of_all(s, system_series(&w->system, 0, (smith_series){terms, {s->t, h}}));
        for (size_t i = 0; i < SIZE(w); i++)
            *layout_known(w, i, terms - 1) = h * room->f[i].c[terms - 1] / (smith_real)terms;
    }
    return status;
}
#endif

/* k comes from the last step's polynomial where it can, since unlike the equation that does not
 * magnify stiff errors. */
static smith_status start_step(smith_stepper *s, const step_request *step)
{
    const bool has_past = ((const step_work *)s->work)->memory.has_past;
    const smith_status status = has_past && !CARRIES_START
                                    ? smith_status_of_all(s, evaluate(s, s->t, s->y, s->slope))
                                    : SMITH_OK;
    layout_start(s, step, has_past && CARRIES_START);
#ifdef T_expands_start
    if (status == SMITH_OK && !(has_past && CARRIES_START))
        return expand_further(s, step->h);
#endif
    return status;
}

/* The error is estimated from the defects u' - h f at the check point and at 0. They go through one
 * factored matrix, as the real and imaginary part, so that they stay bounded for stiff components.
 * The first sees the error of the dense output, stiff or not; the second sees a change in f before
 * the first node. */
static smith_status solve_step(smith_stepper *s, const step_request *step, smith_trial *trial)
{
    smith_status status = start_step(s, step);
    if (status == SMITH_OK)
        status = solve_unknowns(s, step, trial);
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
    .rounding = AMPLIFICATION * SMITH_EPSILON
