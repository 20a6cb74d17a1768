/* Two ways to go wrong that no error estimate sees: a step across a pole of f, and an error that
 * turns a concentration negative and then grows. For the driver. */
#ifndef SMITH_HAZARD_H
#define SMITH_HAZARD_H

#include "smith_step.h"

#define smith_is_at_pole SMITH_TYPED(smith_is_at_pole)
#define smith_signs_undo_step SMITH_TYPED(smith_signs_undo_step)

/* Whether f grows towards the present time too fast to have an integral. `clock` is &s->t, or the
 * state that stands for time; `step` is the signed length of the last step. Schedules a restart. */
bool smith_is_at_pole(smith_stepper *s, smith_real *clock, smith_real step);

/* Whether any state is below zero by more than its absolute tolerance. */
static inline bool smith_has_negative(const smith_stepper *s, const smith_tolerance *tolerance)
{
    for (size_t i = 0; i < s->size; i++)
        if (s->y[i] < 0 && -s->y[i] > smith_allowed(tolerance, i, 0))
            return true;
    return false;
}

/* Whether f takes a state below zero from here, in the direction of `step`. After a restart. */
static inline bool smith_heads_negative(const smith_stepper *s, smith_real step)
{
    for (size_t i = 0; i < s->size; i++)
        if (s->y[i] < 0 || (s->y[i] == 0 && (step > 0 ? s->slope[i] < 0 : s->slope[i] > 0)))
            return true;
    return false;
}

/* Takes back a step that left states negative. Returns true if f, with them at zero, lets none
 * fall: they were errors, and any at the step's start are raised to zero. */
bool smith_signs_undo_step(smith_stepper *s);

#endif
