// What the stepper and the runtime call as a run goes on.

/* ---- The history through a run ---- */

static smith_status history_restart(smith_stepper *s)
{
    history *h = history_of(s);
    h->now = s->t + s->t_low;
    h->start = h->values[RUN_START] = h->newest > 0 ? h->start : h->now;
    h->has_restarted = true;
#ifdef T_integral_count
    find_constants(h->parameters, h->integrals.constants);
    forget_integrals(h);
#endif
    history_values_elsewhere(h, h->now, s->y);
    h->shortest = least_lag(h);
    for (size_t j = 0; j < PASTS; j++) {
        const smith_real lag = h->tracks[j].lag = h->lags[j];
        const bool is_integral = PAST_VALUES[j].integral >= 0;
        if (is_integral && lag == (smith_real)INFINITY)
            continue;
        if (!isfinite(lag))
            return SMITH_NOT_FINITE;
        if (is_dropped(h, h->now - lag))
            return SMITH_HISTORY_LOST;
        h->longest = smith_larger(h->longest, lag);
        h->span = is_integral ? (smith_real)INFINITY : h->span;
    }
    if (h->shortest < -lag_allowance(h) || s->t >= h->future)
        return SMITH_NEGATIVE_LAG;
    hold_pieces(h, s);
    return SMITH_OK;
}

/* Before an attempt. A history goes on only forwards, and from where it ends. */
static smith_status history_prepare(const smith_stepper *s, smith_real length,
                                    const smith_tolerance *tolerance)
{
    enum { LONGEST_HOP = 1024, LEAST_ROUNDINGS = 256 };
    history *h = history_of(s);
    const history_step *last = h->newest > 0 ? step_numbered(h, h->newest) : NULL;
    if (!(length > 0) ||
        (h->has_restarted && last != NULL &&
         (h->now < last->start || h->now > last->start + 1 / last->inverse_length +
                                               LONGEST_HOP * slack_at(h, h->now) + SMITH_TINY)))
        return SMITH_BAD_ARGUMENT;
    h->tolerance = *tolerance;
    h->accuracy = smith_larger(tolerance->relative, LEAST_ROUNDINGS * SMITH_EPSILON);
#ifdef T_integral_count
    clear_findings(h);
#endif
    if (is_full(h))
        drop_old_steps(h);
    return is_full(h) ? SMITH_HISTORY_FULL : SMITH_OK;
}

static inline void history_try(history *h, smith_real length)
{
    h->is_on_trial = true;
    h->reads_trial = LAGS_VARY || h->shortest < length + slack_at(h, h->now);
    h->trial.start = h->now;
    h->trial.inverse_length = 1 / length;
}

/* Before the stepper leaves the start of the step. */
static void history_keep(smith_stepper *s)
{
    history *h = history_of(s);
    fit_trial(h->work, h->trial.of);
    h->trial.scale = s->step * feature_scale(h);
    h->trial.order = h->has_restarted ? h->order : SMOOTH;
    for (size_t k = 0; k < KEPT; k++)
        h->trial.is_break[k] = shows_break(h, k);
    *step_numbered(h, ++h->newest) = h->trial;
    for (size_t j = 0; h->has_restarted && j < PASTS; j++)
        h->tracks[j].last_held = h->tracks[j].held;
    h->has_restarted = h->past.has_switched = false;
#ifdef T_integral_count
    accept_integrals(s);
#endif
}

/* Once it has reached the end. */
static void history_advance(smith_stepper *s, smith_real t)
{
    history *h = history_of(s);
    h->now = t;
    h->future = (smith_real)INFINITY;
    for (size_t k = 0; k < KEPT; k++) {
        const size_t i = KEPT_STATES[k].state;
        h->has_been_negative[k] |=
            smith_smaller(s->y[i], h->trial.of[k].first) < -smith_absolute(&h->tolerance, i);
    }
    if (t + slack_at(h, t) >= h->past.next_break) {
        h->past.last_break = t;
        smith_restart(s);
    }
    if (!LAGS_VARY)
        return;
    history_values(h, t, s->y);
    for (size_t j = 0; j < PASTS; j++) {
        past_track *track = &h->tracks[j];
        if (!PAST_VALUES[j].lag_varies)
            continue;
        track->pace = 1 - (h->lags[j] - track->lag) / s->step;
        track->lag = h->lags[j];
        h->longest = smith_larger(h->lags[j], h->longest);
    }
    if (has_left_piece(h, t) || least_lag(h) < -lag_allowance(h))
        smith_restart(s);
}

/* After an attempt. It may have been the first to meet a narrow part of a kernel. */
static void history_review(smith_stepper *s, smith_real length, bool is_fixed, smith_trial *trial)
{
    history_of(s)->is_on_trial = false;
#ifdef T_integral_count
    enum { LEEWAY = 2, LEAP_ERROR = 1000 };
    if (!is_fixed && length > LEEWAY * longest_over_past(s, length))
        trial->error = smith_larger(trial->error, LEAP_ERROR);
#else
    (void)length, (void)is_fixed, (void)trial;
#endif
}

static const smith_real *values_in_step(const smith_stepper *s, smith_real x, const smith_real *y)
{
    history *h = history_of(s);
    if (y != NULL)
        return history_values(h, smith_time_at(s, x), y);
    if (LAGS_VARY || h->reads_trial)
        smith_state_at(s, x, h->values);
    read_pasts(h, smith_time_at(s, x), true);
    return h->values;
}

static void history_attach(history *h, smith_stepper *s, const smith_real *parameters,
                           const smith_real *held)
{
    const smith_real infinity = (smith_real)INFINITY;
    memset(h, 0, sizeof *h);
    h->past = (smith_lags){.next_break = infinity,
                           .last_break = -infinity,
                           .longest_step = longest_over_past,
                           .cut = LAGS_VARY ? cut_at_break : NULL,
                           .values = values_in_step};
    h->work = s->work;
    h->parameters = parameters;
    h->held = held;
    h->oldest = 1;
    h->start = h->now = s->t;
    h->future = infinity;
    h->accuracy = sqrt(SMITH_EPSILON);
    for (size_t j = 0; j < PASTS; j++)
        h->tracks[j] = (past_track){.pace = 1, .last_held = {0, 1, -infinity, infinity}};
#ifdef T_integral_count
    find_constants(parameters, h->integrals.constants);
#endif
    s->past = &h->past;
}
