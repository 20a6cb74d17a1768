// A collocation step, for both layouts. Besides what newton.h needs, a layout has defined:
//
//   lay_out_step, reset_step           as core/method.h describes them
//   layout_restart(s)                  solves any algebraic equations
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
