/* Tells a pole of f, which a step may cross with no trace in its error estimate, from a jump or a
 * singularity that has an integral. Private to the runtime. */
#ifndef SMITH_POLE_H
#define SMITH_POLE_H

#include "smith_math.h"
#include "smith_path.h"

/* The rate of the steepest state at this distance before the time in question, or NaN. */
typedef smith_real smith_rate_before(void *context, smith_real distance);

static inline size_t smith_steepest(const smith_real *slope, size_t size)
{
    size_t best = 0;
    for (size_t i = 1; i < size; i++)
        if (fabs(slope[i]) > fabs(slope[best]))
            best = i;
    return best;
}

/* The rounding of the time t, which a step of this length has reached. */
static inline smith_real smith_time_rounding(smith_real t, smith_real step)
{
    return SMITH_EPSILON * smith_larger(fabs(t), fabs(step));
}

/* Rounding near a removable singularity looks like a pole that moves a state y by this much. */
static inline smith_real smith_weakest_pole(smith_real y)
{
    enum { ROUNDINGS = 1024 };
    return ROUNDINGS * SMITH_EPSILON * fabs(y);
}

/* Whether the rate of the state y grows too fast to have an integral. Each sample is SPACING times
 * as far as the one before, so a simple pole makes the differences between them fall by that. */
static inline bool smith_grows_to_pole(smith_rate_before *rate_before, void *context,
                                       smith_real rounding, smith_real y)
{
    enum { SAMPLES = 4, SPACING = 16, LEAST_FALL = 10 };
    smith_real distance = SPACING * rounding, change = (smith_real)INFINITY;
    smith_real nearer = rate_before(context, distance);
    for (int sample = 1; sample < SAMPLES; sample++) {
        distance *= SPACING;
        const smith_real rate = rate_before(context, distance), last_change = change;
        change = fabs(rate - nearer);
        if (!(LEAST_FALL * change < last_change &&
              change * distance > SPACING * smith_weakest_pole(y)))
            return false;
        nearer = rate;
    }
    return true;
}

typedef struct {
    smith_stepper *s;
    smith_real *clock, direction;
    size_t state;
} smith_pole_search;

static inline smith_real smith_rate_by_clock(const smith_pole_search *search,
                                             const smith_real *slope)
{
    const smith_stepper *s = search->s;
    return search->clock == &s->t ? slope[search->state]
                                  : slope[search->state] / slope[search->clock - s->y];
}

static inline smith_real smith_stepper_rate_before(void *context, smith_real distance)
{
    const smith_pole_search *search = context;
    const smith_real now = *search->clock;
    *search->clock = now - copysign(distance, search->direction);
    const smith_real *slope = smith_slope_at(search->s, search->s->t, search->s->y);
    *search->clock = now;
    search->s->t_before = search->s->t;
    return slope != NULL ? smith_rate_by_clock(search, slope) : (smith_real)NAN;
}

/* Whether a stepper has stopped at a pole. `clock` is &s->t, or the state that stands for time;
 * `step` is the signed length of the last step. It may leave a restart due. */
static inline bool smith_is_at_pole(smith_stepper *s, smith_real *clock, smith_real step)
{
    if (smith_prepare(s) != SMITH_OK)
        return false;
    smith_pole_search search = {s, clock, step, smith_steepest(s->slope, s->size)};
    const smith_real rounding = smith_time_rounding(*clock, step), y = s->y[search.state];
    /* Most switches are told at once; but in a thin layer, u follows f/a and leaves no slope. */
    const bool is_steep =
        fabs(smith_rate_by_clock(&search, s->slope)) * rounding > smith_weakest_pole(y);
    return (is_steep || s->method->leaps_layers) &&
           smith_grows_to_pole(smith_stepper_rate_before, &search, rounding, y);
}

#endif
