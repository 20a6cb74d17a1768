// The stages of a diagonally implicit table. step.h lists what each kind of table defines.
//
// A stage is a step of implicit Euler from `known`, of length DIAGONAL h. It is handed as such to
// the policy of collocation/newton.h, for which the functions below are the layout.

/* ---- One stage ---- */

enum { REUSES_FACTORS = 1, UNKNOWNS = 1, NODES = 1 };

/* The result magnifies what is left in a stage by about its weight over the diagonal. */
#define NEWTON_STRICTNESS ((int)AMPLIFICATION)

/* Enough that one Jacobian and its factors serve several stages, at any size. */
static smith_real jacobian_cost(const step_work *w)
{
    enum { LEAST_COST = 12 };
#ifdef T_is_large
    return LEAST_COST + w->linear.jacobian_cost;
#else
    (void)w;
    return LEAST_COST + (smith_real)SIZE(w) / 2;
#endif
}

static smith_real factor_cost(const step_work *w)
{
#ifdef T_is_large
    return w->linear.factor_cost;
#else
    (void)w;
    return (smith_real)SIZE(w) / 3;
#endif
}

/* The unknown is the stage's own part of its argument. Unless the slope is trusted, the guess is
 * that the argument is y. */
static void layout_guess(smith_stepper *s, first_guess guess)
{
    step_work *w = s->work;
    EACH_PLACE (i, w) {
        w->unknown[i] =
            guess == GUESS_EXTRAPOLATED ? w->stage_step * w->last_slope[i] : -w->known[i];
        w->point[i] = w->y[i] + (w->known[i] + w->unknown[i]);
    }
}

/* An entry that is not finite costs iterations, not accuracy. */
static smith_status layout_linearise(smith_stepper *s, const step_request *step)
{
    step_work *w = s->work;
    const smith_status status = evaluate_jacobian(s, step->t_next);
    mend_jacobian(w);
    return status;
}

static smith_status layout_factor(smith_stepper *s, const step_request *step)
{
    return factor(s, 1, step->h);
}

/* It leaves the correction in f. */
static smith_status layout_iterate(smith_stepper *s, const step_request *step, smith_real *size)
{
    step_work *w = s->work;
    const smith_status status = system_rates(&w->system, 0, step->t_next, w->point, w->f);
    if (status != SMITH_OK)
        return status;
    EACH_PLACE (i, w)
        w->f[i] *= -step->h;
    add_mass_times(w, w->f, w->unknown);
    EACH_PLACE (i, w)
        w->f[i] *= w->shift;
    solve(w, w->f);
    EACH_PLACE (i, w) {
        w->unknown[i] -= w->f[i];
        w->point[i] = w->y[i] + (w->known[i] + w->unknown[i]);
        w->error[i] = w->f[i];
    }
    allow_errors(w, step->tolerance, w->point);
    *size = error_norm(w);
    return SMITH_OK;
}

/* A correction may be lost in the rounding of its own state, or of those that drive it. */
static smith_status layout_judge_noise(smith_stepper *s)
{
    step_work *w = s->work;
    const smith_real length = fabs(w->stage_step);
    for (size_t i = 0; i < SIZE(w); i++)
        w->allowed[i] = smith_larger(w->peak[i], fabs(w->point[i])) + fabs(w->known[i]);
    times_magnitudes(w, 1 / length, w->allowed, w->error);
    for (size_t i = 0; i < SIZE(w); i++)
        if (!is_rounding_noise(w->f[i], w->allowed[i] + length * w->error[i]))
            return SMITH_NO_CONVERGENCE;
    return SMITH_OK;
}

#define IN_EVERY_ITERATION static

#include "templates/collocation/newton.h"

/* ---- The stages ---- */

static smith_status restart_stages(smith_stepper *s)
{
    step_work *w = s->work;
    const smith_status status = make_start(s);
    w->memory = (step_memory){0};
    EACH_PLACE (i, w) {
        w->rate[i] = w->slope[i];
        w->peak[i] = smith_larger(w->peak[i], fabs(w->y[i]));
    }
    return status;
}

/* A first stage takes the slope that the last step ended with, where there is one: f would magnify
 * the errors of stiff components. */
static smith_status take_explicit_stage(smith_stepper *s, const step_request *step, int stage)
{
    step_work *w = s->work;
    smith_status status = SMITH_OK;
    EACH_PLACE (i, w) {
        w->point[i] = w->y[i] + w->known[i];
        w->last_slope[i] = w->rate[i];
    }
    if (stage > 0 || !w->has_start)
        status = evaluate(s, time_at(s, step, NODE[stage]), w->point, w->last_slope);
    EACH_PLACE (i, w)
        w->u[stage][i] = step->h * w->last_slope[i];
    return status;
}

static smith_status take_implicit_stage(smith_stepper *s, const step_request *step, int stage,
                                        smith_trial *trial)
{
    step_work *w = s->work;
    step_request euler = *step;
    smith_trial own = {0};
    euler.h = DIAGONAL[stage] * step->h;
    euler.t_next = time_at(s, step, NODE[stage]);
    w->unknown = w->u[stage];
    w->stage_step = euler.h;
    /* A fixed step may be far longer than a transient, whose slope would then mislead. */
    const smith_status status =
        solve_unknowns(s, &euler, step->is_fixed ? GUESS_ZERO : GUESS_EXTRAPOLATED, &own);
    trial->contraction = smith_larger(own.contraction, trial->contraction);
    const smith_real per_diagonal = 1 / DIAGONAL[stage], per_step = 1 / step->h;
    EACH_PLACE (i, w) {
        w->unknown[i] *= per_diagonal;
        w->last_slope[i] = per_step * w->unknown[i];
    }
    return status;
}

static smith_status run_stages(smith_stepper *s, const step_request *step, smith_trial *trial)
{
    step_work *w = s->work;
    smith_status status = SMITH_OK;
    memcpy(w->last_slope, w->rate, SIZE(w) * sizeof *w->rate);
    for (int stage = 0; status == SMITH_OK && stage < STAGES; stage++) {
        EACH_PLACE (i, w)
            w->known[i] = argument_sum(w, stage, i);
        status = DIAGONAL[stage] == 0 ? take_explicit_stage(s, step, stage)
                                      : take_implicit_stage(s, step, stage, trial);
    }
    return status;
}

/* Where the step ends on a stage, a stiff component has little error, whatever the embedded weights
 * make of it. After Hosea and Shampine (1996), the factors damp that part of the estimate. */
static void filter_estimate(step_work *w)
{
    if (END_STAGE < 0 || DIAGONAL[END_STAGE < 0 ? 0 : END_STAGE] == 0)
        return;
    EACH_PLACE (i, w) {
        w->f[i] = w->shift * w->error[i];
        w->error[i] = 0;
    }
    add_mass_times(w, w->error, w->f);
    solve(w, w->error);
}

static void carry_stages(smith_stepper *s)
{
    step_work *w = s->work;
    EACH_PLACE (i, w) {
        w->rate[i] = w->u[END_STAGE >= 0 ? END_STAGE : STAGES - 1][i] / s->step;
        w->peak[i] = smith_larger(w->peak[i], fabs(w->y_end[i]));
    }
    w->has_start = END_STAGE >= 0;
}
