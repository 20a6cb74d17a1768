// Which piece of the history each past value reads, and where it leaves that.

/* ---- Breaking points ----
 *
 * A jump in a derivative returns wherever t - lag passes it, one derivative higher, except in an
 * algebraic equation. A restart only proposes, since safeguards also restart at other times: what
 * it finds is kept once a step is taken from there. */

static const smoothness SMOOTH = {{ECHO_DEPTH, ECHO_DEPTH}};

static bool is_break(smoothness order)
{
    return order.of[DIFFERENTIAL] < ECHO_DEPTH || order.of[ALGEBRAIC] < ECHO_DEPTH;
}

static void roughen(history *h, int differential, int algebraic)
{
    if (differential < h->order.of[DIFFERENTIAL])
        h->order.of[DIFFERENTIAL] = (unsigned char)differential;
    if (HAS_ALGEBRAIC && algebraic < h->order.of[ALGEBRAIC])
        h->order.of[ALGEBRAIC] = (unsigned char)algebraic;
}

/* Past value j passes the start of this step. */
static void echo(history *h, size_t j, size_t number)
{
    const int order = step_numbered(h, number)->order.of[KEPT_STATES[PAST_VALUES[j].kept].group] +
                      (PAST_VALUES[j].integral >= 0);
    roughen(h, order + 1, order + (PAST_VALUES[j].use != IN_CONSTRAINTS));
}

/* Moves on from the piece of the last step to that of this time, among the steps taken. */
static void find_piece(history *h, size_t j, smith_real time)
{
    history_piece *piece = &h->tracks[j].held;
    const size_t kept = PAST_VALUES[j].kept;
    for (;;) {
        piece->end = piece->end > h->oldest ? piece->end : h->oldest;
        while (piece->end <= h->newest && !step_numbered(h, piece->end)->is_break[kept])
            piece->end++;
        piece->to =
            piece->end <= h->newest ? step_numbered(h, piece->end)->start : (smith_real)INFINITY;
        if (!(time >= piece->to))
            break;
        echo(h, j, piece->end);
        *piece = (history_piece){piece->end, piece->end + 1, piece->to, piece->to};
    }
    while (time < piece->from && piece->first >= h->oldest) {
        echo(h, j, piece->first);
        *piece =
            (history_piece){piece->first - 1, piece->first, -(smith_real)INFINITY, piece->from};
        while (piece->first >= h->oldest && !step_numbered(h, piece->first)->is_break[kept])
            piece->first--;
        if (piece->first >= h->oldest)
            piece->from = step_numbered(h, piece->first)->start;
    }
}

/* A constant lag has reached a breaking point that is within rounding. */
static smith_real time_read(const history *h, size_t j)
{
    const smith_real time = h->now - h->tracks[j].lag;
    return PAST_VALUES[j].lag_varies ? time : time + slack_at(h, h->now);
}

static bool is_followed(const history *h, size_t j)
{
    return PAST_VALUES[j].use != ONLY_SHOWN && !isinf(h->tracks[j].lag);
}

/* Whether two values of a kept state near `now` differ by more than a trifle, or than the rounding
 * of the time and of the values could explain. */
static bool differ(const history *h, size_t kept, smith_real a, smith_real b)
{
    enum { TRIFLE = 10, ROUNDINGS = 256 };
    const history_step *last = step_numbered(h, h->newest);
    const smith_real size = smith_larger(fabs(a), fabs(last->of[kept].first));
    const smith_real shift =
        step_value(last, kept, h->now + slack_at(h, h->now)) - step_value(last, kept, h->now);
    return !(fabs(a - b) <=
             smith_allowed(&h->tolerance, KEPT_STATES[kept].state, fabs(a)) / TRIFLE +
                 smith_roundings(ROUNDINGS, size) + fabs(shift));
}

/* Whether an event or the caller has moved a state. */
static bool has_jumped(const history *h, const smith_stepper *s)
{
    for (size_t k = 0; k < KEPT && !s->was_raised; k++)
        if (KEPT_STATES[k].group == DIFFERENTIAL &&
            differ(h, k, s->y[KEPT_STATES[k].state],
                   step_value(step_numbered(h, h->newest), k, h->now)))
            return true;
    return false;
}

static void hold_pieces(history *h, const smith_stepper *s)
{
    h->order = SMOOTH;
    if (h->newest == 0 || has_jumped(h, s))
        roughen(h, 0, 0);
    if (h->past.has_switched)
        roughen(h, 1, 0);
    for (size_t j = 0; j < PASTS; j++) {
        h->tracks[j].held = h->tracks[j].last_held;
        if (is_followed(h, j))
            find_piece(h, j, time_read(h, j));
    }
    h->past.next_break = (smith_real)INFINITY;
    for (size_t j = 0; j < PASTS; j++) {
        history_piece *piece = &h->tracks[j].held;
        if (!is_followed(h, j))
            continue;
        if (isinf(piece->to) && is_break(h->order) && time_read(h, j) >= h->now)
            *piece = (history_piece){h->newest + 1, h->newest + 2, h->now, (smith_real)INFINITY};
        else if (isinf(piece->to) && is_break(h->order))
            piece->to = h->now;
        if (!PAST_VALUES[j].lag_varies)
            h->past.next_break = smith_smaller(h->past.next_break, piece->to + h->tracks[j].lag);
    }
}

/* Most echoes miss most states, or have faded. One is followed no further if the longer step beside
 * it, continued into the shorter, still gives the state. A sliver cannot show that, and error
 * control is slow to cross a jump in a low derivative, so those are kept. */
static bool shows_break(const history *h, size_t kept)
{
    enum { CONTINUED_PART = 8, SLIVER = 32, LOW_ORDER = 3 };
    const int order = h->trial.order.of[KEPT_STATES[kept].group];
    if (order >= ECHO_DEPTH || order <= 1)
        return order < ECHO_DEPTH;
    const history_step *last = step_numbered(h, h->newest);
    const smith_real before = h->now - last->start, after = 1 / h->trial.inverse_length;
    const smith_real longer = smith_larger(before, after), shorter = smith_smaller(before, after);
    const smith_real reach = smith_smaller(longer / CONTINUED_PART, shorter);
    const smith_real t = h->now + (before > after ? reach : -reach);
    return (order <= LOW_ORDER && SLIVER * shorter < longer) ||
           differ(h, kept, step_value(last, kept, t), step_value(&h->trial, kept, t));
}

/* A lag that vanishes may fall this far below zero by the error in the states. */
static smith_real lag_allowance(const history *h)
{
    enum { TOLERANCES = 10 };
    return slack_at(h, h->now) + (LAGS_VARY ? TOLERANCES * h->accuracy * h->longest : 0);
}

static bool is_dropped(const history *h, smith_real time)
{
    return h->oldest > 1 && time < step_numbered(h, h->oldest)->start;
}

/* With the lags last read, at t. The slack keeps one that rests on a breaking point in its piece.
 */
static bool has_left_piece(const history *h, smith_real t)
{
    const smith_real slack = slack_at(h, t);
    for (size_t j = 0; j < PASTS; j++) {
        const history_piece *piece = &h->tracks[j].held;
        const smith_real time = t - h->lags[j];
        if (PAST_VALUES[j].lag_varies &&
            (is_dropped(h, time + slack) ||
             (is_followed(h, j) && (time - slack > piece->to || time + slack < piece->from))))
            return true;
    }
    return false;
}

static smith_real least_lag(const history *h)
{
    smith_real least = (smith_real)INFINITY;
    for (size_t j = 0; j < PASTS; j++)
        least = smith_smaller(h->lags[j], least);
    return least;
}

/* Returns the time at the part x of the last step. */
static smith_real read_lags_at(smith_stepper *s, smith_real x)
{
    history *h = history_of(s);
    const smith_real t = smith_time_at(s, x);
    if (LAGS_USE_STATE)
        smith_state_at(s, x, h->values);
    if (NESTING > 0)
        read_pasts(h, t, true);
    else
        find_held_lags(h->parameters, h->held, t, h->values, h->lags);
    return t;
}

static bool leaves_piece_by(void *stepper, smith_real x)
{
    return has_left_piece(history_of(stepper), read_lags_at(stepper, x));
}

static bool reads_future_by(void *stepper, smith_real x)
{
    read_lags_at(stepper, x);
    return least_lag(history_of(stepper)) < 0;
}

/* Lags that vary are sampled as often as the step samples f. */
static bool cut_at_break(smith_stepper *s)
{
    history *h = history_of(s);
    smith_real before = 0;
    for (int k = 1; k <= DEGREE; k++) {
        const smith_real x = k < DEGREE ? s->reach * (smith_real)k / DEGREE : s->reach;
        const bool has_left = leaves_piece_by(s, x);
        if (has_left || least_lag(h) < -lag_allowance(h)) {
            smith_end_step_at(s, smith_find_crossing(has_left ? leaves_piece_by : reads_future_by,
                                                     s, has_left ? before : 0, x, SMITH_EPSILON));
            h->past.last_break = s->t;
            h->future = has_left ? (smith_real)INFINITY : s->t;
            return true;
        }
        before = x;
    }
    return false;
}
