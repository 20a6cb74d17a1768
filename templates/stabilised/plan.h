/* ---- The polynomial ---- */
#ifdef T_stages

static smith_status plan_step(const smith_stepper *s, smith_real needed, bool is_fixed)
{
    (void)needed, (void)is_fixed;
    memory_of(s)->plan = (step_plan){.stages = STAGE_COUNT, .reach = REACH};
    return SMITH_OK;
}
#else
#ifdef T_fits_lambda

/* The fewest stages that are stable on [-needed, 0] and equal exp(z) at z = fit. They leave at
 * most 1/cosh(phi) of a stiff mode, for w0 = cosh(phi/n). With phi = 0 the polynomial is
 * C_n(1 - 2 z/alpha), where alpha = -reach. Angles are halved, since 1 - cos cancels near 0. */
static step_plan fitted_plan(smith_real needed, smith_real fit, smith_real phi)
{
    const smith_real decay = smith_larger(-fit, SMITH_EPSILON * SMITH_EPSILON);
    /* From z = 0 to the fit, C_n falls from cosh(phi) to cosh(psi) or cos(theta). */
    const smith_real top = cosh(phi), fall = -expm1(-decay) * top, excess = top - 1 - fall;
    const smith_real half_theta = asin(sqrt(smith_larger(-excess, 0) / 2));
    smith_real half_gap = phi / 2; /* (phi - psi)/2 */
    if (excess > 0) {
        const smith_real cosine = 1 + excess, sine = sqrt(excess * (2 + excess));
        half_gap = asinh(fall * (top + cosine) / (sinh(phi) * cosine + top * sine)) / 2;
    }
    const smith_real area = half_gap * (phi - half_gap) + half_theta * half_theta;
    for (long stages = (long)smith_larger(sqrt(needed * area / decay), 1);; stages++) {
        const smith_real n = (smith_real)stages, sine = sin(half_theta / n);
        const smith_real lift = sinh(phi / (2 * n)), offset = 2 * lift * lift;
        const smith_real scale =
            2 * (sinh(half_gap / n) * sinh((phi - half_gap) / n) + sine * sine) / decay;
        if (!(2 + offset < needed * scale))
            return (step_plan){stages, offset, scale, (2 + offset) / scale, -decay};
    }
}

/* Lambda is the caller's, or else the Rayleigh quotient of A at the slope r. Where r mixes modes,
 * the step is damped, or burnt-out ones would live on and spoil the quotient. Until they are gone
 * it holds the slow modes back, so a fixed step, which no error shortens, does without it. */
static smith_status plan_step(smith_stepper *s, smith_real needed, bool is_fixed)
{
    const step_vectors *v = vectors_of(s);
    step_memory *memory = memory_of(s);
    const smith_real h = memory->step, speed = norm(s, s->slope);
    if (v->lambda < 0 || speed <= NEGLIGIBLE) {
        memory->plan = fitted_plan(speed > 0 ? needed : 0, v->lambda * h, 0);
        return SMITH_OK;
    }
    const base_point start = base_at(s, s->t, s->y, s->slope);
    smith_real size = 0;
    memory->radius.is_warm = false;
    assign(s, v->direction, 1 / speed, s->slope);
    const smith_status status = apply_jacobian(s, &start, &size);
    if (status != SMITH_OK)
        return status;
    const smith_real fit =
        h * dot(s, s->scratch, v->direction) / dot(s, v->direction, v->direction);
    const smith_real variance = (h * size - fit) * (h * size + fit);
    /* Other modes shift the quotient by at least variance/needed. */
    if (10000 * variance <= needed * fabs(fit))
        memory->plan = fitted_plan(needed, fit, 0);
    else if (is_fixed && needed > 1)
        memory->plan = fitted_plan(needed, 0, 2);
    else /* unless A is symmetric, the quotient of a mixture may lie left of the spectrum */
        memory->plan = fitted_plan(needed, smith_larger(fit, -needed), needed > 1 ? 1 : 0);
    return SMITH_OK;
}
#else

/* About the fewest stages with w0 = 1 + DAMPING/n^2 that are stable on [-needed, 0]. */
static smith_status plan_step(const smith_stepper *s, smith_real needed, bool is_fixed)
{
    step_plan *plan = &memory_of(s)->plan;
    (void)is_fixed;
    /* Even with no damping, n stages reach less than 2 n^2/3. */
    for (smith_real n = smith_larger(ceil(sqrt(3 * needed / 2)), 2);;) {
        *plan = (step_plan){.stages = (long)n, .offset = DAMPING / (n * n)};
        stage_walk walk = {0};
        while (walk.done < plan->stages)
            raise_degree(&walk, plan->offset);
        plan->scale = walk.value[1] / walk.value[2];
        plan->reach = (2 + plan->offset) / plan->scale;
        if (plan->reach >= needed)
            return SMITH_OK;
        n = smith_larger(n + 1, floor(n * sqrt(needed / plan->reach)));
    }
}
#endif
#endif
