// The stages of a Rosenbrock table. step.h lists what each kind of table defines.

/* ---- The stages ---- */

static smith_status restart_stages(smith_stepper *s)
{
    step_work *w = s->work;
    memcpy(w->rate, w->slope, SIZE(w) * sizeof *w->slope);
    w->has_start = false;
    w->has_rate = !s->has_mass;
    return make_start(s);
}

#ifndef T_has_model
/* df/dt, exactly from a series, or else by a difference within the step. */
static smith_status evaluate_drift(smith_stepper *s, const step_request *step)
{
    step_work *w = s->work;
#ifdef T_series_rooms
    const series_room *room = w->system.rooms;
    if (w->system.callbacks.series != NULL) {
        EACH_PLACE (i, w)
            room->y[i] = (smith_series){2, {w->y[i]}};
        s->statistics.evaluations++;
        const smith_status status = system_series(&w->system, 0, (smith_series){2, {s->t, 1}});
        EACH_PLACE (i, w)
            w->known[i] = room->f[i].c[1];
        return status;
    }
#endif
    /* f varies on about the scale of a step, and is blurred by the rounding of t. */
    const smith_real length = fabs(step->h);
    const smith_real lapse = sqrt(SMITH_EPSILON * length) * sqrt(length + fabs(s->t));
    const smith_real later = lapse < length ? s->t + copysign(lapse, step->h) : step->t_next;
    const smith_status status = evaluate(s, later, w->y, w->known);
    EACH_PLACE (i, w)
        w->known[i] = (w->known[i] - w->rate[i]) / (later - s->t);
    return status;
}
#endif

/* f and its derivatives at the start, which serve every attempt from there. */
SMITH_INLINE smith_status linearise(smith_stepper *s, const step_request *step)
{
    step_work *w = s->work;
    s->statistics.jacobians++;
    smith_status status = w->has_rate ? SMITH_OK : evaluate(s, s->t, w->y, w->rate);
#ifdef T_has_generated_factors
    jacobian_entries(w->system.parameters, w->system.held, s->t, w->y, w->jacobian);
#else
    EACH_PLACE (i, w) {
        w->point[i] = w->y[i];
        w->peak[i] = smith_larger(w->peak[i], fabs(w->y[i]));
    }
    status = status == SMITH_OK ? evaluate_jacobian(s, s->t) : status;
#endif
#ifdef T_has_model
    (void)step;
#ifdef T_has_drift
    drift_at_point(w->system.parameters, w->system.held, s->t, w->y, w->known);
#endif
#else
    status = status == SMITH_OK ? evaluate_drift(s, step) : status;
#endif
    w->has_start = status == SMITH_OK;
    return status;
}

SMITH_INLINE void set_right_side(step_work *w, smith_real h, int stage, const smith_real *f)
{
    (void)h;
#ifdef T_takes_mass
    EACH_PLACE (i, w) {
        w->error[i] = w->shift * coupling_sum(w, stage, i);
        w->u[stage][i] = -f[i];
    }
    add_mass_times(w, w->u[stage], w->error);
#else
    EACH_PLACE (i, w)
        w->u[stage][i] = stage > 0 ? w->shift * coupling_sum(w, stage, i) - f[i] : -f[i];
#endif
#ifdef T_has_drift
    if (DRIFT[stage] != 0)
        EACH_PLACE (i, w)
            w->u[stage][i] -= DRIFT[stage] * h * w->known[i];
#endif
}

SMITH_INLINE smith_status take_argument(smith_stepper *s, const step_request *step, int stage)
{
    step_work *w = s->work;
    EACH_PLACE (i, w)
        w->point[i] = argument_sum(w, stage, i);
    return evaluate(s, time_at(s, step, NODE[stage]), w->point, w->f);
}

SMITH_INLINE smith_status factor_stage(smith_stepper *s, smith_real h, int stage)
{
    s->statistics.factorisations++;
    return factor(s, DIAGONAL[stage], h);
}

/* The first stage's factors are ready. */
OUT_OF_LINE static smith_status take_stages(smith_stepper *s, const step_request *step)
{
    step_work *w = s->work;
    smith_status status = SMITH_OK;
    bool has_moved = false;
#ifndef T_stays_in_registers
    SMITH_UNROLL
#endif
    for (int stage = 0; stage < STAGES; stage++) {
        if (stage > 0 && DIAGONAL[stage] != DIAGONAL[stage - 1])
            status = factor_stage(s, step->h, stage);
        if (status == SMITH_OK && MOVES[stage])
            status = take_argument(s, step, stage);
        if (status != SMITH_OK)
            return status;
        has_moved = has_moved || MOVES[stage];
        set_right_side(w, step->h, stage, has_moved ? w->f : w->rate);
        solve(w, w->u[stage]);
    }
    return SMITH_OK;
}

#ifdef T_stays_in_registers
/* A solve is one chain of dependent operations, and a product with the inverse a far shorter one.
 * That pays where the processor can do several at once. */
enum { USES_INVERSE = SMITH_WIDTH > 1 && STATES > 1 && STATES <= 4 && STAGES > 2 && !TAKES_MASS };

/* By columns. */
SMITH_INLINE void invert(smith_real *inverse, const step_work *w)
{
    EACH_PLACE (j, w) {
        EACH_PLACE (i, w)
            inverse[j * STATES + i] = i == j;
        sparse_solve(w->jacobian, w->sparse, inverse + j * STATES);
    }
}

SMITH_INLINE void apply_inverse(smith_real *x, const smith_real *inverse)
{
    smith_real product[STATES];
    EACH_PLACE (i, w) {
        product[i] = inverse[i] * x[0];
        EACH_PLACE (j, w)
            product[i] += j > 0 ? inverse[j * STATES + i] * x[j] : -(smith_real)0;
    }
    EACH_PLACE (i, w)
        x[i] = product[i];
}

/* The same for the usual step, with one set of sparse factors. With no call or branch between its
 * stages, a small model stays in registers. */
SMITH_INLINE void take_stages_in_line(smith_stepper *s, const step_request *step)
{
    step_work *w = s->work;
    bool has_moved = false;
    smith_real inverse[STATES][STATES];
    if (USES_INVERSE)
        invert(inverse[0], w);
    SMITH_UNROLL
    for (int stage = 0; stage < STAGES; stage++) {
        if (MOVES[stage])
            take_argument(s, step, stage); /* a model's f cannot fail */
        has_moved = has_moved || MOVES[stage];
        set_right_side(w, step->h, stage, has_moved ? w->f : w->rate);
        if (USES_INVERSE && stage > 0)
            apply_inverse(w->u[stage], inverse[0]);
        else
            sparse_solve(w->jacobian, w->sparse, w->u[stage]);
    }
}
#endif

SMITH_INLINE smith_status run_stages(smith_stepper *s, const step_request *step, smith_trial *trial)
{
    const step_work *w = s->work;
    smith_status status = w->has_start ? SMITH_OK : linearise(s, step);
    (void)trial;
    if (status == SMITH_OK)
        status = factor_stage(s, step->h, 0);
#ifdef T_stays_in_registers
    if (status == SMITH_OK && !w->is_pivoted) {
        take_stages_in_line(s, step);
        return SMITH_OK;
    }
#endif
    return status == SMITH_OK ? take_stages(s, step) : status;
}

/* A derivative may be infinite where f is not, as that of a root is at 0. Without it the step loses
 * its order, which the estimate sees, but leaves that point. */
static bool mend_start(step_work *w)
{
    if (!w->has_start)
        return false;
    const bool in_jacobian = mend_jacobian(w);
#ifdef T_has_drift
    return drop_undefined(w->known, SIZE(w)) || in_jacobian;
#else
    return in_jacobian;
#endif
}

static inline void filter_estimate(step_work *w)
{
    (void)w;
}

static void carry_stages(smith_stepper *s)
{
    step_work *w = s->work;
    w->has_start = w->has_rate = false;
}
