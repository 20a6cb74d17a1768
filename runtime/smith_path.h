/* The last step as a path, by the part x of it from 0 to its reach. Private to the runtime. */
#ifndef SMITH_PATH_H
#define SMITH_PATH_H

#include "smith_math.h"
#include "smith_step.h"

/* A crossing within so many roundings of a row, a stop or the end is at it. */
enum { SMITH_NEAR_ROUNDINGS = 4 };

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
    if (s->t + s->t_low != t) /* the conditions there were judged at t */
        s->t_low = s->method->interpolate_part != NULL ? t - s->t : 0;
    s->reach = x;
}

#endif
