#include "smith_switch.h"

#include "smith_path.h"
#include "smith_tape.h"

/* Off centre, so that a value that is periodic or symmetric still shows its bend. */
static const smith_real INNER_PLACE = (smith_real)0.382;
enum { SWITCHES, MODEL_EVENTS, CALLER_EVENTS, SOURCES };
/* Samples alone divide a step this finely. Enclosures that overestimate badly might never clear, so
 * after so many parts of one step samples take over. */
enum { FINEST_DIVISION = 1 << 14, MOST_ENCLOSURES = 1000 };

/* The rows of a source's work: three samples, and the time at which each event last occurred. */
enum { FIRST, INNER, LAST, OCCURRED };

static smith_real *row(const smith_events *source, int which)
{
    return source->work + (size_t)which * source->count;
}

smith_status smith_watch_init(smith_watch *watch, const smith_stepper *s,
                              const smith_events *events)
{
    *watch =
        (smith_watch){.sources = {{.count = s->method->margin_count}, s->events}, .start = s->t};
    if (s->method->margin_count > 0)
        watch->sources[SWITCHES].work = s->scratch + s->size;
    if (events != NULL && events->count > 0) {
        if (events->values == NULL || events->act == NULL || events->work == NULL)
            return SMITH_BAD_ARGUMENT;
        watch->sources[CALLER_EVENTS] = *events;
    }
    for (const smith_events *source = watch->sources; source < watch->sources + SOURCES; source++) {
        watch->count += source->count;
        for (size_t i = 0; source->act != NULL && i < source->count; i++)
            row(source, OCCURRED)[i] = (smith_real)INFINITY;
    }
    return SMITH_OK;
}

static void evaluate(const smith_watch *watch, const smith_stepper *s, smith_real t,
                     const smith_real *y, int into)
{
    if (watch->sources->count > 0)
        s->method->margins(s, t, y, row(watch->sources, into));
    for (const smith_events *source = watch->sources + 1; source < watch->sources + SOURCES;
         source++)
        if (source->count > 0)
            source->values(t, y, row(source, into), source->data);
}

/* Leaves the state at the part x of the step in the scratch space. */
static void sample(const smith_watch *watch, const smith_stepper *s, smith_real x, int into)
{
    smith_state_at(s, x, s->scratch);
    evaluate(watch, s, smith_time_at(s, x), s->scratch, into);
}

static void copy_sample(const smith_watch *watch, int into, int from)
{
    for (const smith_events *source = watch->sources; source < watch->sources + SOURCES; source++)
        for (size_t i = 0; i < source->count; i++)
            row(source, into)[i] = row(source, from)[i];
}

static bool crosses(const smith_events *source, size_t i, int from, int to)
{
    const smith_real before = row(source, from)[i], after = row(source, to)[i];
    if (source->act == NULL)
        return after < 0 || (isnan(after) && !isnan(before));
    const int direction = source->directions != NULL ? source->directions[i] : 0;
    return (direction >= 0 && before < 0 && after >= 0) ||
           (direction <= 0 && before > 0 && after <= 0);
}

static bool any_crosses(const smith_watch *watch, int from, int to)
{
    for (const smith_events *source = watch->sources; source < watch->sources + SOURCES; source++)
        for (size_t i = 0; i < source->count; i++)
            if (crosses(source, i, from, to))
                return true;
    return false;
}

static bool is_due(const smith_events *source, size_t i, const smith_stepper *s)
{
    return row(source, OCCURRED)[i] != s->t && crosses(source, i, FIRST, LAST);
}

static bool event_is_due(const smith_watch *watch, const smith_stepper *s)
{
    for (int k = MODEL_EVENTS; k < SOURCES; k++)
        for (size_t i = 0; i < watch->sources[k].count; i++)
            if (is_due(&watch->sources[k], i, s))
                return true;
    return false;
}

/* Three samples settle a value if it is nearly straight, or bends little for its size. */
static bool samples_suffice(const smith_watch *watch, int first_source)
{
    for (const smith_events *source = watch->sources + first_source;
         source < watch->sources + SOURCES; source++) {
        for (size_t i = 0; i < source->count; i++) {
            const smith_real first = row(source, FIRST)[i], inner = row(source, INNER)[i],
                             last = row(source, LAST)[i], side = first < 0 ? -1 : 1;
            const smith_real bend = fabs(inner - first - INNER_PLACE * (last - first));
            const smith_real clearance =
                smith_smaller(side * inner, smith_smaller(side * first, side * last));
            if (isnan(first) != isnan(last))
                return false;
            if (8 * bend > clearance && 16 * bend > fabs(last - first))
                return false;
        }
    }
    return true;
}

typedef struct {
    const smith_watch *watch;
    const smith_stepper *s;
} crossing_search;

/* Keeps the latest sample before the crossing in FIRST. */
static bool has_crossed(void *context, smith_real x)
{
    const crossing_search *search = context;
    sample(search->watch, search->s, x, INNER);
    if (any_crosses(search->watch, FIRST, INNER))
        return true;
    copy_sample(search->watch, FIRST, INNER);
    return false;
}

/* Whether an event that has crossed at x moves so slowly that, over the whole run so far, it would
 * change by less than the tolerance on the states makes it. FIRST and LAST are either side. */
static bool is_by_chance(const smith_watch *watch, smith_stepper *s, smith_real x)
{
    enum { LOOK_BACK = 64 };
    const smith_events *events = &watch->sources[MODEL_EVENTS];
    const smith_real t = smith_time_at(s, x), back = smith_smaller(x, (smith_real)1 / LOOK_BACK);
    const smith_real lengths = fabs((t - watch->start) / (back * s->step));
    size_t i = 0;
    while (i < events->count && !crosses(events, i, FIRST, LAST))
        i++;
    if (i == events->count || watch->tolerance.least == 0 || smith_is_short(s, back * s->step))
        return false;
    sample(watch, s, x - back, INNER);
    const smith_real motion = lengths * fabs(row(events, INNER)[i] - row(events, LAST)[i]);
    smith_state_at(s, x, s->scratch);
    for (size_t j = 0; j < s->size; j++)
        s->scratch[j] +=
            copysign(smith_allowed(&watch->tolerance, j, fabs(s->scratch[j])), s->scratch[j]);
    events->values(t, s->scratch, row(events, INNER), events->data);
    return t != watch->start && motion < fabs(row(events, INNER)[i] - row(events, LAST)[i]);
}

/* Ends the step just after a crossing, sampled in LAST. The part before it is sampled in FIRST. */
static void cut(const smith_watch *watch, smith_stepper *s, smith_real before, smith_real after)
{
    after = smith_find_crossing(has_crossed, &(crossing_search){watch, s}, before, after,
                                smith_finest_part(1));
    sample(watch, s, after, LAST);
    if (is_by_chance(watch, s, after))
        smith_warn(s, SMITH_CHANCE_EVENT, smith_time_at(s, after));
    smith_end_step_at(s, after);
}

/* For samples: finer near the start of the step, where a value that has just crossed may soon cross
 * back. */
static smith_real finest_stride(const smith_stepper *s, smith_real from)
{
    const smith_real time = smith_is_short(s, s->step) ? 0 : fabs(smith_time_at(s, from) / s->step);
    return smith_larger(smith_smaller((smith_real)1 / FINEST_DIVISION, from / 4),
                        8 * SMITH_EPSILON * smith_larger(time, 1));
}

static bool enclosures_suffice(const smith_watch *watch, smith_stepper *s, smith_real from,
                               smith_real to)
{
    const smith_real *first[2] = {NULL, NULL}, *last[2] = {NULL, NULL};
    for (int k = SWITCHES; k <= MODEL_EVENTS; k++) {
        if (watch->sources[k].count > 0) {
            first[k] = row(&watch->sources[k], FIRST);
            last[k] = row(&watch->sources[k], LAST);
        }
    }
    return to - from <= 4 * SMITH_EPSILON * smith_larger(from, SMITH_EPSILON) ||
           smith_ends_suffice(s, from, to, first, last);
}

static void note_undefined(const smith_watch *watch, smith_stepper *s, smith_real x)
{
    for (int k = MODEL_EVENTS; k < SOURCES; k++)
        for (size_t i = 0; i < watch->sources[k].count; i++)
            if (isnan(row(&watch->sources[k], LAST)[i]))
                smith_warn(s, SMITH_UNDEFINED_EVENT, smith_time_at(s, x));
}

/* The model's own conditions are enclosed where they can be. The rest are judged by three samples
 * in each part, of a width that is carried from step to step. */
bool smith_watch_cut(smith_watch *watch, smith_stepper *s)
{
    enum { FIRST_DIVISION = 64 };
    int enclosures_left = s->enclosures != NULL ? MOST_ENCLOSURES : 0;
    const bool samples_all = enclosures_left == 0 || watch->sources[CALLER_EVENTS].count > 0;
    smith_real from = 0, stride = 1;
    if (samples_all)
        stride =
            watch->spacing > 0 ? watch->spacing / fabs(s->step) : (smith_real)1 / FIRST_DIVISION;
    sample(watch, s, from, FIRST);
    while (from < s->reach) {
        const bool encloses = enclosures_left > 0, samples = samples_all || !encloses;
        const smith_real finest = finest_stride(s, from);
        stride = encloses ? stride : smith_larger(stride, finest);
        const smith_real to = smith_smaller(from + stride, s->reach);
        const smith_real between = from + INNER_PLACE * (to - from);
        enclosures_left -= encloses;
        if (samples)
            sample(watch, s, between, INNER);
        sample(watch, s, to, LAST);
        if ((samples && to - from > 2 * finest &&
             !samples_suffice(watch, encloses ? CALLER_EVENTS : SWITCHES)) ||
            (encloses && !enclosures_suffice(watch, s, from, to))) {
            stride = (to - from) / 2;
            continue;
        }
        watch->spacing = stride * fabs(s->step);
        const bool early = samples && any_crosses(watch, FIRST, INNER);
        if (samples && !early)
            copy_sample(watch, FIRST, INNER);
        if (early || any_crosses(watch, FIRST, LAST)) {
            cut(watch, s, samples && !early ? between : from, early ? between : to);
            return true;
        }
        note_undefined(watch, s, to);
        copy_sample(watch, FIRST, LAST);
        stride = smith_larger(stride, (samples ? (smith_real)1.5 : 2) * (to - from));
        watch->spacing = stride * fabs(s->step);
        from = to;
    }
    return false;
}

bool smith_watch_overrun(smith_watch *watch, smith_stepper *s)
{
    if (s->reach != 1 || s->method->interpolate_part == NULL || smith_is_short(s, s->step) ||
        watch->count == watch->sources[SWITCHES].count)
        return false;
    const smith_real beyond = 1 + smith_roundings(SMITH_NEAR_ROUNDINGS, s->t / s->step);
    sample(watch, s, beyond, LAST);
    if (!event_is_due(watch, s))
        return false;
    smith_end_step_at(s, beyond);
    return true;
}

/* Leaves the state in the scratch space. False if the move is more than the tolerance allows, as
 * where the slope is all but infinite; but a state may always pass through zero. */
static bool follow_slope(const smith_stepper *s, const smith_tolerance *tolerance, smith_real h)
{
    for (size_t i = 0; i < s->size; i++) {
        const smith_real move = h * s->slope[i], size = fabs(s->y[i]);
        const bool passes_zero = size <= fabs(move) && (size == 0 || (move < 0) == (s->y[i] > 0));
        if (!(fabs(move) <= smith_allowed(tolerance, i, size) || passes_zero))
            return false;
        s->scratch[i] = s->y[i] + move;
    }
    return true;
}

/* Leaves the state at t in the scratch space. */
static bool leaves_branch_by(const smith_watch *watch, const smith_stepper *s,
                             const smith_tolerance *tolerance, smith_real t)
{
    if (!follow_slope(s, tolerance, t - s->t))
        return false;
    evaluate(watch, s, t, s->scratch, LAST);
    for (size_t i = 0; i < watch->sources->count; i++)
        if (crosses(watch->sources, i, FIRST, LAST))
            return true;
    return false;
}

bool smith_watch_hop(const smith_watch *watch, smith_stepper *s, const smith_tolerance *tolerance,
                     smith_real direction)
{
    enum { DOUBLINGS = 10 };
    smith_restart(s);
    if (smith_prepare(s) != SMITH_OK)
        return false;
    evaluate(watch, s, s->t, s->y, FIRST);
    const smith_real unit =
        copysign(SMITH_EPSILON * fabs(s->t) + SMITH_TINY * SMITH_TINY, direction);
    int units = 1;
    while (!leaves_branch_by(watch, s, tolerance, s->t + unit * (smith_real)units))
        if ((units *= 2) == 1 << DOUBLINGS)
            return false;
    /* No further than it must, or a pole there could not be told. */
    for (int less = units / 4; less > 0; less /= 2)
        if (leaves_branch_by(watch, s, tolerance, s->t + unit * (smith_real)(units - less)))
            units -= less;
    const smith_real t = s->t + unit * (smith_real)units;
    leaves_branch_by(watch, s, tolerance, t);
    for (size_t i = 0; i < s->size; i++)
        s->y[i] = s->scratch[i];
    s->t = s->t_before = t;
    s->t_low = s->reach = 0;
    smith_restart(s);
    return true;
}

/* Whether the event, last at *occurred, is about to recur without end. This must be foreseen: a
 * bounce that is lost in rounding would let a ball fall through its floor. */
static bool piles_up(smith_recurrence *fastest, const smith_real *occurred, smith_real t)
{
    const smith_real gap = fabs(t - *occurred);
    if (gap < sqrt(SMITH_EPSILON * sqrt(SMITH_EPSILON)) * fabs(t))
        return true;
    if (fastest->event != occurred) {
        if (fastest->event == NULL || gap < smith_larger(fastest->gap, fabs(t - *fastest->event)))
            *fastest = (smith_recurrence){occurred, gap, 0, t};
        return false;
    }
    const smith_real ratio = gap / fastest->gap;
    const bool is_steady = ratio < 1 && 4 * fabs(ratio - fastest->ratio) < ratio;
    *fastest = (smith_recurrence){occurred, gap, ratio, is_steady ? fastest->since : *occurred};
    /* The gaps to come add up to gap ratio / (1 - ratio). */
    return is_steady && gap * ratio < (1 - ratio) * cbrt(SMITH_EPSILON) * fabs(t - fastest->since);
}

/* Acts on each event of a source that has crossed and has not yet occurred at this time. */
static void act_once(smith_watch *watch, const smith_events *source, smith_stepper *s,
                     smith_status *status)
{
    for (size_t i = 0; i < source->count; i++) {
        smith_real *occurred = &row(source, OCCURRED)[i];
        if (!is_due(source, i, s))
            continue;
        if (piles_up(&watch->fastest, occurred, s->t))
            *status = SMITH_EVENTS_PILE_UP;
        *occurred = s->t;
        s->statistics.events++;
        if (source->act(i, s->t, s->y, source->data) != 0)
            *status = SMITH_STOPPED;
    }
}

smith_status smith_watch_act(smith_watch *watch, smith_stepper *s)
{
    smith_status status = SMITH_OK;
    const long earlier = s->statistics.events;
    for (long acted = -1; acted != s->statistics.events;) {
        acted = s->statistics.events;
        act_once(watch, &watch->sources[MODEL_EVENTS], s, &status);
        act_once(watch, &watch->sources[CALLER_EVENTS], s, &status);
        evaluate(watch, s, s->t + s->t_low, s->y, LAST);
    }
    watch->has_acted = s->statistics.events != earlier;
    s->statistics.switches += !watch->has_acted;
    for (size_t i = 0; i < s->size; i++)
        if (!isfinite(s->y[i]))
            return watch->has_acted ? SMITH_BAD_EVENT : SMITH_NOT_FINITE;
    return status;
}

bool smith_watch_sees_jump(smith_watch *watch, const smith_stepper *s)
{
    copy_sample(watch, FIRST, LAST);
    evaluate(watch, s, s->t + s->t_low, s->y, LAST);
    return event_is_due(watch, s);
}
