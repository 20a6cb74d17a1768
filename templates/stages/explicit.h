// The stages of an explicit table. step.h lists what each kind of table defines.

/* ---- The stages ---- */

#define STAGE_UNIT(h) (h)

static smith_status restart_stages(smith_stepper *s)
{
    step_work *w = s->work;
    memcpy(w->u[0], w->slope, SIZE(w) * sizeof *w->slope);
    return SMITH_OK;
}

SMITH_INLINE smith_status take_stages(smith_stepper *s, const step_request *step, int from, int to)
{
    step_work *w = s->work;
    const smith_real h = step->h;
    SMITH_UNROLL
    for (int stage = from; stage < to; stage++) {
        EACH_PLACE (i, w)
            w->point[i] = w->y[i] + h * argument_sum(w, stage, i);
        const smith_status status =
            evaluate(s, time_at(s, step, NODE[stage]), w->point, w->u[stage]);
        if (status != SMITH_OK)
            return status;
    }
    return SMITH_OK;
}

static smith_status run_stages(smith_stepper *s, const step_request *step, smith_trial *trial)
{
    step_work *w = s->work;
    (void)trial;
    const smith_status status = w->has_start ? SMITH_OK : evaluate(s, s->t, w->y, w->u[0]);
    w->has_start = status == SMITH_OK;
    return status == SMITH_OK ? take_stages(s, step, 1, OWN_STAGES) : status;
}

static inline void filter_estimate(step_work *w)
{
    (void)w;
}

/* Those that only a step that is good so far needs: f at its end, which is the next step's first
 * stage, and the stages of the dense output. */
static smith_status complete_stages(smith_stepper *s, const step_request *step)
{
    enum { FIRST_DENSE = OWN_STAGES + (END_STAGE == OWN_STAGES) };
    step_work *w = s->work;
    smith_status status = SMITH_OK;
    if (END_STAGE == OWN_STAGES)
        status = evaluate(s, step->t_next, w->y_end, w->u[END_STAGE]);
    if (status == SMITH_OK && w->is_read)
        status = take_stages(s, step, FIRST_DENSE, STAGES);
    smith_real flaws = 0;
    for (int stage = OWN_STAGES; status == SMITH_OK && w->is_read && stage < STAGES; stage++)
        for (size_t i = 0; i < SIZE(w); i++)
            flaws += 0 * w->u[stage][i];
    return isnan(flaws) ? SMITH_NOT_FINITE : status;
}

/* Turns the slope in `error` into the defect. */
static void filter_defect(step_work *w, smith_real h)
{
    EACH_PLACE (i, w)
        w->error[i] = h * w->f[i] - w->error[i];
}

/* After Hairer and Wanner (1996), section IV.2: stages that differ in little but their errors show
 * h times the eigenvalue that dominates those. This is its real part, or 0 if rounding hides it. */
static smith_real dominant_decay(const step_work *w, smith_real h)
{
    enum { ROUNDINGS = 64 };
    smith_real product = 0, square = 0;
    for (size_t i = 0; i < SIZE(w); i++) {
        const smith_real apart = argument_difference(w, i), size = fabs(w->y[i]);
        if (fabs(h * apart) <= ROUNDINGS * AMPLIFICATION * SMITH_EPSILON * size)
            continue;
        const smith_real weight = 1 / (w->allowed[i] + SMITH_EPSILON * fabs(h * apart));
        product -= (weight * rate_difference(w, i)) * (weight * apart);
        square += (weight * apart) * (weight * apart);
    }
    return square > 0 ? product / square : 0;
}

/* Adaptive steps that stability limits hover round its edge, and are only slow, so the warning
 * waits for a thousand of them. A few fixed steps beyond the edge already spoil the answer. */
static void watch_stiffness(smith_stepper *s)
{
    /* The stride is a prime, since the steps at the edge fall into short cycles. */
    enum { STRIDE = 17, CONVINCING = 64, FIXED_WEIGHT = 16 };
    const smith_real near_edge = (smith_real)0.7, past_edge = (smith_real)1.05;
    step_work *w = s->work;
    if ((!w->is_fixed && s->statistics.steps % STRIDE != 0) || w->stiffness >= CONVINCING)
        return;
    const int weight = w->is_fixed ? FIXED_WEIGHT : 1;
    if (dominant_decay(w, s->step) > (w->is_fixed ? past_edge : near_edge) * STABLE_REACH)
        w->stiffness += weight;
    else
        w->stiffness = w->stiffness > weight ? w->stiffness - weight : 0;
    if (w->stiffness >= CONVINCING)
        smith_warn(s, w->is_fixed ? SMITH_PAST_STABILITY : SMITH_STIFF, s->t);
}

static void carry_stages(smith_stepper *s)
{
    step_work *w = s->work;
    watch_stiffness(s);
    EACH_PLACE (i, w)
        w->u[0][i] = w->u[END_STAGE][i];
    w->has_start = !s->was_raised;
}
