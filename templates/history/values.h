// Reading past values.

/* ---- Reading the past ---- */

/* A polynomial may dip below zero by its error, where a root of the state would have no value. */
static inline smith_real read_step(const history *h, const history_step *step, size_t kept,
                                   smith_real time)
{
    enum { TOLERANCES = 4 };
    const smith_real value = step_value(step, kept, time);
    if (!(value < 0) || h->has_been_negative[kept])
        return value;
    const smith_real size = fabs(step->of[kept].first) + fabs(step->of[kept].c[0]);
    return -value <= TOLERANCES * smith_allowed(&h->tolerance, KEPT_STATES[kept].state, size)
               ? 0
               : value;
}

static smith_real read_latest(const history *h, size_t kept, smith_real time, smith_real present)
{
    return h->is_on_trial ? read_step(h, &h->trial, kept, time) : present;
}

/* At a jump it gives the value after it. */
static smith_real read_anywhere(history *h, size_t j, smith_real time, smith_real present)
{
    const smith_real later = time + slack_at(h, time);
    const size_t kept = PAST_VALUES[j].kept;
    past_track *track = &h->tracks[j];
    if (later < h->start)
        return given_history(kept, h->parameters, time);
    if (later >= h->now)
        return read_latest(h, kept, time, present);
    track->cursor = find_step(h, track->cursor, 1, h->newest, later);
    return read_step(h, step_numbered(h, track->cursor), kept, time);
}

/* Whether the step on trial could continue this one by many times its length, which gives noise. */
static bool is_sliver(const history *h, const history_step *step, smith_real pace)
{
    enum { MOST_LENGTHS = 4 };
    return smith_larger(fabs(pace), 1) * step->inverse_length >
           MOST_LENGTHS * h->trial.inverse_length;
}

/* A piece is held like a branch: past its ends it is continued, so that the step sees no kink. */
static inline smith_real read_in_piece(history *h, size_t j, smith_real time, smith_real present)
{
    past_track *track = &h->tracks[j];
    const history_piece *piece = &track->held;
    const size_t kept = PAST_VALUES[j].kept;
    if (piece->first == 0) {
        const smith_real value = given_history(kept, h->parameters, time);
        return isfinite(value) || time < h->start ? value
                                                  : given_history(kept, h->parameters, h->start);
    }
    const bool is_open = isinf(piece->to);
    if (piece->first > h->newest || (is_open && time > h->now))
        return read_latest(h, kept, time, present);
    track->cursor =
        find_step(h, track->cursor, piece->first, is_open ? h->newest : piece->end - 1, time);
    const history_step *step = step_numbered(h, track->cursor);
    if (PAST_VALUES[j].lag_varies && (time < piece->from || time > piece->to) &&
        is_sliver(h, step, track->pace))
        return read_anywhere(h, j, time, present);
    return read_step(h, step, kept, time);
}

static inline smith_real read_past(history *h, size_t j, smith_real t, bool is_held)
{
    const smith_real present = h->values[KEPT_STATES[PAST_VALUES[j].kept].state];
    const bool is_only_shown = PAST_VALUES[j].use == ONLY_SHOWN;
#ifdef T_integral_count
    if (PAST_VALUES[j].integral >= 0)
        return is_held && is_only_shown ? 0 : read_integral(h, j, t, present);
#endif
    if (!(h->lags[j] > 0))
        return isnan(h->lags[j]) ? h->lags[j] : present;
    return is_held && !is_only_shown ? read_in_piece(h, j, t - h->lags[j], present)
                                     : read_anywhere(h, j, t - h->lags[j], present);
}

/* Completes `values`, whose states are set, on the held pieces and branches or on those that are
 * true there. Each round makes one more level of nested lags right. */
static inline void read_pasts(history *h, smith_real t, bool is_held)
{
    for (int round = 0; round <= NESTING; round++) {
        if (!is_held)
            find_lags(h->parameters, t, h->values, h->lags);
        else if (LAGS_VARY)
            find_held_lags(h->parameters, h->held, t, h->values, h->lags);
        for (size_t j = 0; j < PASTS; j++)
            h->values[STATES + j] = read_past(h, j, t, is_held);
    }
}

static inline void follow_trial(history *h)
{
    if (h->is_on_trial && h->reads_trial)
        fit_trial(h->work, h->trial.of);
}

/* The states y, and after them what else a kernel reads. It lasts until the next reading. */
static smith_real *history_values(history *h, smith_real t, const smith_real *y)
{
    follow_trial(h);
    memcpy(h->values, y, STATES * sizeof *y);
    read_pasts(h, t, true);
    return h->values;
}

static smith_real *history_values_elsewhere(history *h, smith_real t, const smith_real *y)
{
    memcpy(h->values, y, STATES * sizeof *y);
    read_pasts(h, t, false);
    return h->values;
}

/* Newton's method takes a value within the step on trial to move with the state, the more so the
 * shorter its lag. */
static const smith_real *history_values_for_jacobian(history *h, smith_real t, const smith_real *y)
{
    smith_real *values = history_values(h, t, y);
    for (size_t j = 0; j < PASTS; j++) {
        const smith_real lag = h->lags[j];
        const smith_real part = h->is_on_trial ? lag * h->trial.inverse_length : lag > 0;
        values[BY_STATE + j] = smith_smaller(smith_larger(1 - part, 0), 1);
        values[BY_LAG + j] = 0;
#ifdef T_integral_count
        if (PAST_VALUES[j].integral >= 0)
            values[BY_STATE + j] = h->is_on_trial ? integral_by_state(h, j, t) : 0;
#endif
        if (LAGS_USE_STATE && PAST_VALUES[j].lag_varies && PAST_VALUES[j].use != ONLY_SHOWN &&
            lag > 0) {
            const smith_real increment = sqrt(SMITH_EPSILON) * (fabs(t) + lag);
            const smith_real earlier = read_in_piece(h, j, t - lag - increment, values[STATES + j]);
            values[BY_LAG + j] = (earlier - values[STATES + j]) / increment;
        }
    }
    return values;
}
