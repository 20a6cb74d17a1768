m4_dnl The choice of polynomial in an explicit Chebyshev stepper.
m4_dnl   T_damping

/* ---- The polynomial ---- */
m4_ifdef(«T_stages», «», «
/* About the fewest stages with w0 = 1 + damping/n^2 that are stable on [-needed, 0]. */
static step_plan damped_plan(smith_real needed, smith_real damping)
{
    /* Even with no damping, n stages reach only 2 n^2 at order 1, and a third of that at 2. */
    smith_real n = smith_larger(ceil(sqrt((2 * ORDER - 1) * needed / 2)), ORDER);
    for (;;) {
        step_plan plan = {.stages = (long)n, .offset = damping / (n * n)};
        stage_walk walk = {0};
        while (walk.done < plan.stages)
            raise_degree(&walk, plan.offset);
        plan.scale = m4_ifdef(«T_is_linear», «(1 + walk.value[0]) / walk.value[1]», «walk.value[1] / walk.value[2]»);
        plan.reach = (2 + plan.offset) / plan.scale;
        if (plan.reach >= needed)
            return plan;
        n = smith_larger(n + 1, floor(n * sqrt(needed / plan.reach)));
    }
}
»)m4_ifdef(«T_fits_lambda», «
/* It leaves no more than 1/cosh(2) of a stiff mode, for half the reach. */
static const smith_real ROUGH_DAMPING = 2;

/* C_n(1 - 2 z/alpha), equal to exp(z) at z = fit, with alpha <= -needed. Its angles are halved,
 * since 1 - cos and acos cancel near 0. */
static step_plan fitted_plan(smith_real needed, smith_real fit)
{
    const smith_real decay = smith_larger(-fit, SMITH_EPSILON * SMITH_EPSILON);
    const smith_real half_theta = asin(sqrt(-expm1(-decay) / 2));
    const smith_real half_limit = asin(sqrt(decay / smith_larger(needed, 2 * decay)));
    const smith_real n = ceil(half_theta / half_limit), sine = sin(half_theta / n);
    const smith_real reach = decay / (sine * sine);
    return (step_plan){.stages = (long)n, .scale = 2 / reach, .reach = reach, .fit = -decay};
}

/* Lambda is the caller's, or else the Rayleigh quotient of A at the slope r. Where r mixes modes,
 * the fitted polynomial neither follows the slow ones nor damps the stiff ones. Error control would
 * shorten the step; a fixed step takes a damped polynomial instead. */
static smith_status plan_step(smith_stepper *s, smith_real needed, bool is_fixed)
{
    const step_vectors *v = vectors_of(s);
    step_memory *memory = memory_of(s);
    const smith_real h = memory->step, speed = norm(s, s->slope);
    if (v->lambda < 0 || speed <= NEGLIGIBLE) {
        memory->plan = fitted_plan(speed > 0 ? needed : 0, v->lambda * h);
        return SMITH_OK;
    }
    const base_point start = base_at(s, s->t, s->y, s->slope);
    smith_real size = 0;
    memory->radius.is_warm = false;
    assign(s, v->probe, 1 / speed, s->slope);
    const smith_status status = apply_jacobian(s, &start, &size);
    if (status != SMITH_OK)
        return status;
    const smith_real fit = h * dot(s, s->scratch, v->probe) / dot(s, v->probe, v->probe);
    const smith_real variance = (h * size - fit) * (h * size + fit);
    /* Other modes shift the quotient by at least variance/needed. */
    const bool is_mixed = 10000 * variance > needed * fabs(fit);
    if (is_mixed && is_fixed && needed > 1)
        memory->plan = damped_plan(needed, ROUGH_DAMPING);
    else /* unless A is symmetric, the quotient of a mixture may lie left of the spectrum */
        memory->plan = fitted_plan(needed, is_mixed ? smith_larger(fit, -needed) : fit);
    return SMITH_OK;
}
», «m4_ifdef(«T_stages», «», «
static const smith_real DAMPING = T_damping;
»)
static smith_status plan_step(const smith_stepper *s, smith_real needed, bool is_fixed)
{
m4_ifdef(«T_stages», «m4_dnl
    (void)needed, (void)is_fixed;
    memory_of(s)->plan = (step_plan){.stages = T_stages, .reach = REACH};
», «m4_dnl
    (void)is_fixed;
    memory_of(s)->plan = damped_plan(needed, DAMPING);
»)m4_dnl
    return SMITH_OK;
}
»)m4_dnl
