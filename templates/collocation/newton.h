// The policy around Newton's iteration, for both layouts. A layout has defined REUSES_FACTORS and:
//
//   layout_guess(s, guess)               sets the unknowns
//   layout_linearise(s, step)            takes the Jacobian at the present guess
//   layout_factor(s, step)               and sets the rounding floor of algebraic unknowns
//   layout_iterate(s, step, size)        one iteration, and the weighted size of its correction
//   layout_judge_noise(s)                SMITH_OK if that correction is only rounding
//   jacobian_cost(w), factor_cost(w)     in solves

/* ---- Newton's method ---- */

enum {
    /* A fixed step cannot be shortened, so it persists this long. */
    MAX_FIXED_ITERATIONS = 100,
    /* It takes a new Jacobian when a correction falls by less than this factor. */
    SLOW_FALL = 4,
    /* A Jacobian can go stale without slowing the iteration, so none serves more attempts. */
    MAX_JACOBIAN_AGE = 20
};

/* Factors for this step, with a new Jacobian from the present guess unless there is one. */
static smith_status factor_shifts(smith_stepper *s, const step_request *step)
{
    step_memory *memory = &((step_work *)s->work)->memory;
    smith_status status = SMITH_OK;
    if (!memory->has_jacobian) {
        s->statistics.jacobians++;
        memory->jacobian_age = 0;
        status = layout_linearise(s, step);
    }
    if (status == SMITH_OK) {
        s->statistics.factorisations++;
        status = layout_factor(s, step);
    }
    memory->has_jacobian = REUSES_FACTORS && status == SMITH_OK;
    memory->factored_step = memory->has_jacobian ? step->h : 0;
    return status;
}

/* The slowest contraction at which to reuse work that costs so many solves. Little work is not
 * worth saving, since an old Jacobian soon costs an iteration. */
static smith_real reuse_threshold(smith_real cost)
{
    enum { NEGLIGIBLE_COST = 3, COST_OF_STALLING = 150 };
    const smith_real slowest = (smith_real)0.2;
    return smith_smaller((cost - NEGLIGIBLE_COST) / COST_OF_STALLING, slowest);
}

/* Forgets the Jacobian and the factors, unless the last step says that they will serve. Factors for
 * a step of another length contract by about the relative difference. */
static void review_factors(step_work *w, smith_real h)
{
    step_memory *memory = &w->memory;
    const smith_real limit = reuse_threshold(jacobian_cost(w) + factor_cost(w));
    const bool is_young = ++memory->jacobian_age < MAX_JACOBIAN_AGE;
    if (is_young && memory->rate <= limit && fabs(h - memory->factored_step) <= limit * fabs(h))
        return;
    memory->factored_step = 0;
    memory->has_jacobian = memory->has_jacobian && is_young &&
                           SLOW_FALL * memory->rate <= reuse_threshold(jacobian_cost(w));
}

static bool has_old_jacobian(const step_memory *memory)
{
    return REUSES_FACTORS && memory->jacobian_age > 0;
}

/* An old Jacobian that is far too stiff makes corrections small without making them right. So with
 * one, the corrections must be seen to shrink. */
static bool is_trusted(const step_memory *memory)
{
    return !has_old_jacobian(memory) || 2 * memory->rate < 1;
}

IN_EVERY_ITERATION smith_status iterate(smith_stepper *s, const step_request *step,
                                        smith_real *size)
{
    s->statistics.evaluations += NODES;
    s->statistics.iterations++;
    const smith_status status = layout_iterate(s, step, size);
    return status == SMITH_OK && isnan(*size) ? SMITH_NOT_FINITE : status;
}

static smith_status solve_to_tolerance(smith_stepper *s, const step_request *step,
                                       smith_trial *trial)
{
    step_memory *memory = &((step_work *)s->work)->memory;
    smith_newton newton =
        smith_newton_stricter(smith_newton_start(s->method, step->tolerance), NEWTON_STRICTNESS);
    smith_verdict verdict = SMITH_ITERATE;
    while (verdict == SMITH_ITERATE || (newton.count == 1 && has_old_jacobian(memory))) {
        smith_real size = 0;
        const smith_status status = iterate(s, step, &size);
        if (status != SMITH_OK)
            return status;
        if (REUSES_FACTORS)
            memory->rate = newton.size > 0 ? size / newton.size : 1;
        verdict = smith_newton_judge(&newton, size);
    }
    /* The control need not hear of what an old Jacobian is to blame for. */
    trial->contraction = has_old_jacobian(memory) ? 0 : newton.rate;
    return verdict == SMITH_CONVERGED && is_trusted(memory) ? SMITH_OK : SMITH_NO_CONVERGENCE;
}

static smith_status solve_to_rounding(smith_stepper *s, const step_request *step)
{
    step_memory *memory = &((step_work *)s->work)->memory;
    smith_real size = (smith_real)INFINITY;
    memory->rate = 1;
    for (int count = 0; count < MAX_FIXED_ITERATIONS; count++) {
        const smith_real last_size = size;
        smith_status status = iterate(s, step, &size);
        const bool is_far = size * sqrt(SMITH_EPSILON) > 1;
        if (count == 1 || (count > 1 && is_far))
            memory->rate = last_size > 0 ? size / last_size : 1;
        if (status != SMITH_OK || (size <= 1 && is_trusted(memory)))
            return status;
        if (count > 0 && !is_trusted(memory))
            return SMITH_NO_CONVERGENCE;
        status = count > 0 && size >= last_size ? layout_judge_noise(s) : SMITH_NO_CONVERGENCE;
        if (status != SMITH_NO_CONVERGENCE)
            return status;
        if (is_far && SLOW_FALL * size > last_size) {
            memory->has_jacobian = false;
            status = factor_shifts(s, step);
            if (status != SMITH_OK)
                return status;
        }
    }
    return layout_judge_noise(s);
}

/* From the present guess, with no early end and no second try. What is left is about
 * size rate / (1 - rate), and one correction shows no rate. */
static smith_status solve_in_budget(smith_stepper *s, const step_request *step)
{
    const smith_budget *budget = s->budget;
    const smith_tolerance tolerance = {.relative = budget->rtol, .absolute = budget->atol};
    step_request judged = *step;
    judged.tolerance = &tolerance;
    ((step_work *)s->work)->memory.has_jacobian = false;
    smith_status status = UNKNOWNS > 0 ? factor_shifts(s, &judged) : SMITH_OK;
    smith_real size = 0, last_size = 0;
    for (int count = 0; UNKNOWNS > 0 && status == SMITH_OK && count < budget->iterations; count++) {
        last_size = size;
        status = iterate(s, &judged, &size);
    }
    if (size > 1 && !(size * size <= last_size - size))
        s->is_unconverged = true;
    return status;
}

SMITH_INLINE smith_status solve_from_guess(smith_stepper *s, const step_request *step,
                                           first_guess guess, smith_trial *trial)
{
    layout_guess(s, guess);
    if (UNKNOWNS == 0)
        return SMITH_OK;
    const smith_status status =
        REUSES_FACTORS && ((const step_work *)s->work)->memory.factored_step != 0
            ? SMITH_OK
            : factor_shifts(s, step);
    if (status != SMITH_OK)
        return status;
    return step->is_fixed ? solve_to_rounding(s, step) : solve_to_tolerance(s, step, trial);
}

/* A failure is put down first to an old Jacobian. */
SMITH_INLINE smith_status solve_unknowns(smith_stepper *s, const step_request *step,
                                         first_guess guess, smith_trial *trial)
{
    step_work *w = s->work;
    if (s->budget != NULL) {
        layout_guess(s, guess);
        return solve_in_budget(s, step);
    }
    if (REUSES_FACTORS)
        review_factors(w, step->h);
    for (;;) {
        const bool was_old = w->memory.has_jacobian;
        const smith_status status = solve_from_guess(s, step, guess, trial);
        if (status == SMITH_OK)
            return status;
        w->memory.has_jacobian = false;
        w->memory.factored_step = 0;
        if (status == SMITH_STOPPED || !was_old)
            return status;
    }
}
