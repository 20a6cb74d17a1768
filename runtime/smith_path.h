/* What the safeguards may ask of the solution: its states by the part x of the last step, its
 * slope, and where something first happens. Private to the runtime and emitted
 * code. */
#ifndef SMITH_PATH_H
#define SMITH_PATH_H

#include "smith_math.h"
#include "smith_step.h"
#include "smith_types.h"

/* A crossing within so many roundings of a row, a stop or the end is at it. */
enum { SMITH_NEAR_ROUNDINGS = 4 };
/* A breaking point is a sum of lags, and so has more. */
enum { SMITH_BREAK_ROUNDINGS = 16 };

static inline smith_real smith_time_at(const smith_stepper *s, smith_real x)
{
    return x == s->reach ? s->t + s->t_low : s->t_before + (s->t_before_low + x * s->step);
}

static inline void smith_state_at(const smith_stepper *s, smith_real x, smith_real *y)
{
    if (x == s->reach)
        for (size_t i = 0; i < s->size; i++)
            y[i] = s->y[i];
    else if (s->method->interpolate_part != NULL)
        s->method->interpolate_part(s, x, y);
    else
        s->method->interpolate(s, smith_time_at(s, x), y);
}

/* Ends the step at x, and schedules a restart. Past 1 by a few roundings, t stays as it is. */
static inline void smith_end_step_at(smith_stepper *s, smith_real x)
{
    smith_restart(s);
    if (x == s->reach)
        return;
    smith_state_at(s, x, s->scratch);
    for (size_t i = 0; i < s->size; i++)
        s->y[i] = s->scratch[i];
    const smith_real t = smith_time_at(s, x);
    if (x < 1 && (t - s->t) * s->step < 0)
        s->t = t;
    if (s->method->interpolate_part != NULL)
        s->t_low = s->t_before_low + x * s->step - (s->t - s->t_before);
    if ((smith_real)(s->t + s->t_low) != t) /* the conditions there were judged at t */
        s->t_low = s->method->interpolate_part != NULL ? t - s->t : 0;
    s->reach = x;
}

/* Returns the slope at (t, y), which lasts until the stepper is next used, or NULL if it has none.
 * With a mass matrix, or a method without `rates`, only a restart there can tell. That makes the
 * algebraic unknowns in y consistent, and leaves another restart due. */
static inline const smith_real *smith_slope_at(smith_stepper *s, smith_real t, smith_real *y)
{
    if (s->method->rates != NULL && !s->has_mass) {
        bool exists = s->method->rates(s, t, y, s->scratch) == SMITH_OK;
        for (size_t i = 0; exists && i < s->size; i++)
            exists = isfinite(s->scratch[i]);
        return exists ? s->scratch : NULL;
    }
    /* A restart may write the switching functions at the front of the scratch space. */
    smith_real *kept = s->scratch + s->method->margin_count;
    const smith_real now = s->t;
    for (size_t i = 0; i < s->size; i++) {
        kept[i] = s->y[i];
        s->y[i] = y[i];
    }
    s->t = t;
    smith_restart(s);
    const smith_status status = smith_prepare(s);
    for (size_t i = 0; i < s->size; i++) {
        y[i] = s->y[i];
        s->y[i] = kept[i];
    }
    s->t = s->t_before = now;
    smith_restart(s);
    return status == SMITH_OK ? s->slope : NULL;
}

typedef bool smith_has_crossed(void *context, smith_real t);

/* From a time before the crossing and one after, returns the earliest time after it that the
 * arithmetic or the resolution can tell. */
static inline smith_real smith_find_crossing(smith_has_crossed *has_crossed, void *context,
                                             smith_real before, smith_real after,
                                             smith_real resolution)
{
    while (fabs(after - before) > resolution) {
        /* Left in a wider register, it would never equal either end. */
        const volatile smith_real middle = before + (after - before) / 2;
        if (middle == before || middle == after)
            break;
        *(has_crossed(context, middle) ? &after : &before) = middle;
    }
    return after;
}

/* Near t = 0 the arithmetic could tell times without end, so a step is divided only this finely. */
static inline smith_real smith_finest_part(smith_real step)
{
    return SMITH_EPSILON * SMITH_EPSILON * fabs(step);
}

#endif
