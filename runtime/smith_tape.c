#include "smith_tape.h"

#include "smith_path.h"

/* The reals hold Chebyshev's points in [-1, 1], and then each state's samples. */
static smith_real *samples_of(const smith_tape_work *w, int state)
{
    return w->reals + (size_t)(state + 1) * (size_t)w->tape->samples;
}

/* The states at x, which it leaves in the scratch space too, and then any past values. */
static const smith_real *values_at(smith_stepper *s, smith_real x)
{
    smith_state_at(s, x, s->scratch);
    return s->past != NULL ? s->past->values(s, x, s->scratch) : s->scratch;
}

static const smith_real *tracked_at(const smith_tape_work *w, smith_stepper *s, smith_real x)
{
    const smith_places states = w->tape->states;
    for (int i = 0; i < states.count; i++)
        if ((size_t)states.at[i] < s->size)
            return values_at(s, x);
    return s->past->values(s, x, NULL);
}

static int degree_of(const smith_tape_work *w, const smith_stepper *s)
{
    return s->method->error_power < w->tape->samples ? s->method->error_power
                                                     : w->tape->samples - 1;
}

/* From the Chebyshev coefficients of the samples, by Markov's inequality. */
static smith_real bend_of(const smith_real *nodes, const smith_real *samples, int degree)
{
    smith_real bound = 0;
    for (int k = 2; k <= degree; k++) {
        /* Points that mirror each other have the same weight, but for its sign. */
        const smith_real mirror = k % 2 == 0 ? 1 : -1;
        smith_real sum = (samples[degree] - samples[0]) * mirror / 2;
        for (int j = 1, turn = k; 2 * j <= degree; j++, turn += k) {
            turn -= turn >= 2 * degree ? 2 * degree : 0;
            const smith_real twin = 2 * j < degree ? samples[degree - j] - samples[0] : 0;
            sum += (samples[j] - samples[0] + mirror * twin) *
                   nodes[turn <= degree ? turn : 2 * degree - turn];
        }
        bound += fabs(sum) * (smith_real)(k * k * (k * k - 1));
    }
    return bound * 8 / (smith_real)(3 * degree);
}

static long attempt_number(const smith_stepper *s)
{
    return 1 + s->statistics.steps + s->statistics.rejected;
}

static void fit_tracks(smith_tape_work *w, smith_stepper *s)
{
    const smith_places states = w->tape->states;
    const int degree = degree_of(w, s);
    for (int j = 0; w->fitted_attempt == 0 && j <= degree; j++)
        w->reals[j] = cos(acos((smith_real)-1) * (smith_real)j / (smith_real)degree);
    for (int j = 0; states.count > 0 && j <= degree; j++) {
        const smith_real *y =
            tracked_at(w, s, j < degree ? s->reach * (1 - w->reals[j]) / 2 : s->reach);
        for (int i = 0; i < states.count; i++)
            samples_of(w, i)[j] = y[states.at[i]];
    }
    for (int i = 0; i < states.count; i++) {
        const smith_real *samples = samples_of(w, i);
        w->tracks[i] = (smith_track_bounds){
            samples[0], samples[degree], bend_of(w->reals, samples, degree) / s->reach / s->reach};
    }
    w->fitted_attempt = attempt_number(s);
    w->from = 0;
    w->to = s->reach;
    w->is_enclosed = false;
}

static void move_tracks(smith_tape_work *w, smith_stepper *s, smith_real from, smith_real to)
{
    const smith_places states = w->tape->states;
    if (states.count > 0 && from != w->from) {
        const smith_real *y = from != w->to ? tracked_at(w, s, from) : NULL;
        for (int i = 0; i < states.count; i++)
            w->tracks[i].first = y != NULL ? y[states.at[i]] : w->tracks[i].last;
    }
    if (states.count > 0 && to != w->to) {
        const smith_real *y = tracked_at(w, s, to);
        for (int i = 0; i < states.count; i++)
            w->tracks[i].last = y[states.at[i]];
    }
    w->from = from;
    w->to = to;
}

/* A curve strays from its chord by at most its bend times the square of the width, over 8. */
static smith_enclosure along(smith_track_bounds track, smith_real width)
{
    const smith_real slope = (track.last - track.first) / width, turn = track.bend * width / 2;
    const smith_real sag = fabs(slope) >= turn ? 0 : turn * width / 4;
    return (smith_enclosure){
        {smith_smaller(track.first, track.last) - sag, smith_larger(track.first, track.last) + sag},
        {slope - turn, slope + turn},
        isnan(slope + turn) ? SMITH_UNDEFINED : SMITH_DEFINED};
}

static smith_enclosure operate(const smith_tape_work *w, const smith_operation *own)
{
    if (own->op == SMITH_HELD)
        return smith_enclosed_point(w->held[own->a]);
    return smith_enclose(own->op, &w->values[own->a], &w->values[own->b], &w->values[own->c]);
}

void smith_tape_enclose(smith_tape_work *w, smith_stepper *s, smith_real from, smith_real to)
{
    if (w->fitted_attempt != attempt_number(s))
        fit_tracks(w, s);
    if (w->is_enclosed && from == w->from && to == w->to)
        return;
    move_tracks(w, s, from, to);
    const smith_real first = smith_time_at(s, from), last = smith_time_at(s, to);
    const smith_enclosure time = {
        {smith_smaller(first, last), smith_larger(first, last)}, {s->step, s->step}, SMITH_DEFINED};
    for (int k = 0; k < w->tape->watched; k++) {
        const smith_operation *own = &w->tape->operations[k];
        w->values[k] = own->op == SMITH_TIME    ? time
                       : own->op == SMITH_STATE ? along(w->tracks[own->b], to - from)
                                                : operate(w, own);
    }
    w->is_enclosed = true;
}

void smith_tape_at_point(smith_tape_work *w, smith_stepper *s, smith_real x, bool swings)
{
    const smith_tape *tape = w->tape;
    const smith_real *y = values_at(s, x);
    for (int k = 0, sharp = 0; k < tape->count; k++) {
        const smith_operation *own = &tape->operations[k];
        w->values[k] = own->op == SMITH_TIME    ? smith_enclosed_point(smith_time_at(s, x))
                       : own->op == SMITH_STATE ? smith_enclosed_point(y[own->a])
                                                : operate(w, own);
        if (!swings || sharp == tape->sharp.count || k != tape->sharp.at[sharp])
            continue;
        if (w->swings[sharp].domain != SMITH_UNDEFINED)
            w->values[k] = w->swings[sharp];
        sharp++;
    }
    w->is_enclosed = false;
}

/* A bound on the slope over the value. For a divisor such as 1 + x^n, the quotient of the two
 * enclosures is far too large, since the greatest slope is not where the least value is. */
static smith_real relative_slope(const smith_operation *operations, const smith_enclosure *values,
                                 int place, int depth)
{
    const smith_operation *own = &operations[place];
    const smith_real slope = smith_magnitude(values[place].slope);
    const smith_real plain = slope > 0 ? slope / smith_mignitude(values[place].value) : 0;
    if (plain <= 1 || depth == 0 || own->op <= SMITH_STATE)
        return plain;
    const smith_enclosure *a = &values[own->a], *b = &values[own->b];
    if (own->op == SMITH_EXP)
        return smith_smaller(smith_magnitude(a->slope), plain);
    const bool is_power = own->op == SMITH_POW && smith_magnitude(b->slope) == 0;
    const bool is_sum = own->op == SMITH_ADD && a->value.low >= 0 && b->value.low >= 0;
    if (!is_power && !is_sum && own->op != SMITH_MUL && own->op != SMITH_SQUARE)
        return plain;
    const smith_real of_a = relative_slope(operations, values, own->a, depth - 1);
    const smith_real of_b =
        own->b == own->a ? of_a : relative_slope(operations, values, own->b, depth - 1);
    return smith_smaller(is_power ? smith_magnitude(b->value) * of_a
                         : is_sum ? smith_larger(of_a, of_b)
                                  : of_a + of_b,
                         plain);
}

smith_real smith_steepness(const smith_operation *operations, const smith_enclosure *values,
                           int place)
{
    enum { MOST_DEPTH = 4 };
    const smith_operation *own = &operations[place];
    const smith_enclosure *term = &values[place], *a = &values[own->a];
    const smith_real pace = smith_magnitude(a->slope);
    if (term->domain == SMITH_UNDEFINED || smith_magnitude(term->slope) == 0)
        return 0;
    switch (own->op) {
    case SMITH_DIV:
        return relative_slope(operations, values, own->b, MOST_DEPTH);
    case SMITH_EXP:
    case SMITH_TANH:
    case SMITH_ERF:
        return pace;
    case SMITH_ATAN:
    case SMITH_SINC:
        return pace / smith_larger(smith_mignitude(a->value), 1);
    case SMITH_TAN:
        return pace * smith_larger(smith_magnitude(term->value), 1);
    default:
        return smith_smaller(smith_magnitude(term->slope) / smith_magnitude(term->value),
                             (smith_real)INFINITY);
    }
}

/* Whether lines of the steepest slopes, from two positive ends, meet above zero. */
static bool stays_above(smith_real first, smith_real last, smith_interval slope, smith_real width)
{
    return first > 0 && last > 0 && first / -slope.low + last / slope.high > width;
}

/* `direction` is as for an event. A switching function is like one that may rest at zero. */
static bool is_told_by_ends(const smith_enclosure *own, smith_real first, smith_real last,
                            smith_real width, int direction, bool is_switch)
{
    /* A value that is the same at both ends of so short a part is constant, as is x - y for x = y.
     */
    enum { PARTS_TO_BE_CONSTANT = 64 };
    const smith_interval value = own->value, slope = own->slope;
    if (own->domain == SMITH_UNDEFINED || value.low > 0 || (!is_switch && value.high < 0) ||
        (value.low == 0 && (is_switch || direction > 0)) || (value.high == 0 && direction < 0))
        return true;
    if (own->domain != SMITH_DEFINED)
        return false;
    return slope.low >= 0 || slope.high <= 0 || stays_above(first, last, slope, width) ||
           stays_above(-last, -first, slope, width) ||
           (first == 0 && last == 0 && PARTS_TO_BE_CONSTANT * width <= 1);
}

bool smith_ends_suffice(smith_stepper *s, smith_real from, smith_real to,
                        const smith_real *const first[2], const smith_real *const last[2])
{
    smith_tape_work *w = s->enclosures;
    const int switches = (int)s->method->margin_count;
    smith_tape_enclose(w, s, from, to);
    for (int k = 0; k < w->tape->conditions.count; k++) {
        const bool is_event = k >= switches;
        const int i = is_event ? k - switches : k;
        if (!is_told_by_ends(&w->values[w->tape->conditions.at[k]], first[is_event][i],
                             last[is_event][i], to - from, is_event ? s->events.directions[i] : 0,
                             !is_event))
            return false;
    }
    return true;
}
