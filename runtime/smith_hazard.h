/* Two ways to go wrong that no error estimate sees: a step across a pole of f, and an error that
 * turns a concentration negative and then grows. For the driver and batches. */
#ifndef SMITH_HAZARD_H
#define SMITH_HAZARD_H

#include "smith_control.h"

#define smith_is_at_pole SMITH_TYPED(smith_is_at_pole)
#define smith_guard_review SMITH_TYPED(smith_guard_review)
#define smith_guard_undo SMITH_TYPED(smith_guard_undo)

/* Whether f grows towards the present time too fast to have an integral. `clock` is &s->t, or the
 * state that stands for time; `step` is the signed length of the last step. Schedules a restart. */
bool smith_is_at_pole(smith_stepper *s, smith_real *clock, smith_real step);

/* A run that starts with no negative state is guarded until f itself makes one. */
typedef struct {
    bool is_on;
    int undone; /* steps on end */
} smith_guard;

/* After a restart has been carried out: ends the guard if the states are negative by right. */
void smith_guard_review(smith_guard *guard, const smith_control *control, const smith_stepper *s,
                        smith_real t_end);

/* Takes back the last step, and sets the length of the next try. */
void smith_guard_undo(smith_guard *guard, smith_control *control, smith_stepper *s);

/* Whether any state is below zero by more than its absolute tolerance. */
static inline bool smith_has_negative(const smith_stepper *s, const smith_tolerance *tolerance)
{
    for (size_t i = 0; i < s->size; i++)
        if (s->y[i] < 0 && -s->y[i] > smith_absolute(tolerance, i))
            return true;
    return false;
}

/* After an accepted step: whether it stands. */
static inline bool smith_guard_passes(smith_guard *guard, smith_control *control, smith_stepper *s)
{
    if (guard->is_on && smith_has_negative(s, &control->asked)) {
        smith_guard_undo(guard, control, s);
        return false;
    }
    guard->undone = 0;
    return true;
}

#endif
