#include "smith_switch.h"

#include "smith_crossing.h"
#include "smith_math.h"

/* Off centre, so that a value that is periodic or symmetric still shows its bend. */
static const smith_real INNER_PLACE = (smith_real)0.382;
enum { SOURCES = 3, FINEST_DIVISION = 1 << 14 };

/* The rows of a source's work: three samples, and the time at which each event last occurred. */
enum { FIRST, INNER, LAST, OCCURRED };

static smith_real *row(const smith_events *source, int which)
{
    return source->work + (size_t)which * source->count;
}

smith_status smith_watch_init(smith_watch *watch, const smith_stepper *s,
                              const smith_events *events)
{
    *watch = (smith_watch){.sources = {{.count = s->method->margin_count}, s->events}};
    if (s->method->margin_count > 0)
        watch->sources[0].work = s->scratch + s->size;
    if (events != NULL && events->count > 0) {
        if (events->values == NULL || events->act == NULL || events->work == NULL)
            return SMITH_BAD_ARGUMENT;
        watch->sources[2] = *events;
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

/* Leaves the state at t in the scratch space. */
static void sample(const smith_watch *watch, const smith_stepper *s, smith_real t, int into)
{
    smith_interpolate(s, t, s->scratch);
    evaluate(watch, s, t, s->scratch, into);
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
        return after < 0;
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

/* Three samples settle a value if it is nearly straight, or bends little for its size. */
static bool is_resolved(const smith_watch *watch)
{
    for (const smith_events *source = watch->sources; source < watch->sources + SOURCES; source++) {
        for (size_t i = 0; i < source->count; i++) {
            const smith_real first = row(source, FIRST)[i], inner = row(source, INNER)[i],
                             last = row(source, LAST)[i], side = first < 0 ? -1 : 1;
            const smith_real bend = fabs(inner - first - INNER_PLACE * (last - first));
            const smith_real clearance =
                smith_smaller(side * inner, smith_smaller(side * first, side * last));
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
static bool has_crossed(void *context, smith_real t)
{
    const crossing_search *search = context;
    sample(search->watch, search->s, t, INNER);
    if (any_crosses(search->watch, FIRST, INNER))
        return true;
    copy_sample(search->watch, FIRST, INNER);
    return false;
}

/* Ends the step just after a crossing, sampled in LAST. The time before it is sampled in FIRST. */
static void cut(const smith_watch *watch, smith_stepper *s, smith_real before, smith_real after)
{
    after = smith_find_crossing(has_crossed, &(crossing_search){watch, s}, before, after,
                                smith_finest_part(s->t - s->t_before));
    sample(watch, s, after, LAST);
    for (size_t i = 0; i < s->size; i++)
        s->y[i] = s->scratch[i];
    s->t = after;
    smith_restart(s);
}

/* Finer near the start of the step, where a value that has just crossed may soon cross back. */
static smith_real finest_stride(const smith_stepper *s, smith_real from)
{
    const smith_real step = fabs(s->t - s->t_before);
    return smith_larger(smith_smaller(step / FINEST_DIVISION, fabs(from - s->t_before) / 4),
                        8 * SMITH_EPSILON * smith_larger(fabs(from), step));
}

bool smith_watch_cut(smith_watch *watch, smith_stepper *s)
{
    const smith_real step = s->t - s->t_before;
    smith_real from = s->t_before;
    sample(watch, s, from, FIRST);
    if (watch->spacing == 0)
        watch->spacing = fabs(step) / 64;
    while (from != s->t) {
        const smith_real finest = finest_stride(s, from);
        const smith_real stride = smith_larger(watch->spacing, finest);
        const smith_real to = stride >= fabs(s->t - from) ? s->t : from + copysign(stride, step);
        const smith_real between = from + INNER_PLACE * (to - from);
        sample(watch, s, between, INNER);
        sample(watch, s, to, LAST);
        if (fabs(to - from) > 2 * finest && !is_resolved(watch)) {
            watch->spacing = fabs(to - from) / 2;
            continue;
        }
        const bool early = any_crosses(watch, FIRST, INNER);
        if (!early)
            copy_sample(watch, FIRST, INNER);
        if (early || any_crosses(watch, FIRST, LAST)) {
            cut(watch, s, early ? from : between, early ? between : to);
            return true;
        }
        copy_sample(watch, FIRST, LAST);
        watch->spacing = smith_larger(stride, (smith_real)1.5 * fabs(to - from));
        from = to;
    }
    return false;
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
        if (*occurred == s->t || !crosses(source, i, FIRST, LAST))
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
        act_once(watch, &watch->sources[1], s, &status);
        act_once(watch, &watch->sources[2], s, &status);
        evaluate(watch, s, s->t, s->y, LAST);
    }
    watch->has_acted = s->statistics.events != earlier;
    s->statistics.switches += !watch->has_acted;
    for (size_t i = 0; i < s->size; i++)
        if (!isfinite(s->y[i]))
            return watch->has_acted ? SMITH_BAD_EVENT : SMITH_NOT_FINITE;
    return status;
}
