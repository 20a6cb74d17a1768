/* Finds where a step must end early: at an event, or where a model leaves the branches of heav, if,
 * abs and the like that the step assumed. For the driver. */
#ifndef SMITH_SWITCH_H
#define SMITH_SWITCH_H

#include "smith_step.h"

#define smith_watch_init SMITH_TYPED(smith_watch_init)
#define smith_watch_cut SMITH_TYPED(smith_watch_cut)
#define smith_watch_overrun SMITH_TYPED(smith_watch_overrun)
#define smith_watch_sees_jump SMITH_TYPED(smith_watch_sees_jump)
#define smith_watch_hop SMITH_TYPED(smith_watch_hop)
#define smith_watch_act SMITH_TYPED(smith_watch_act)

/* The event that recurs soonest, and how the gaps between its occurrences shrink. */
typedef struct {
    const smith_real *event; /* where its last time is kept */
    smith_real gap, ratio;
    smith_real since; /* the ratio has been steady from this time */
} smith_recurrence;

typedef struct {
    /* The model's switching functions, which have no callbacks; its events; and the caller's. */
    smith_events sources[3];
    size_t count;       /* of values, in all */
    smith_real spacing; /* the search's stride, carried from step to step */
    bool has_acted;     /* the last cut was for an event */
    smith_recurrence fastest;
    smith_real start;          /* of the run */
    smith_tolerance tolerance; /* all zero with fixed steps */
} smith_watch;

/* `events` may be NULL. */
smith_status smith_watch_init(smith_watch *watch, const smith_stepper *s,
                              const smith_events *events);

/* If anything happens within the last step, cuts the step back to the first such time, schedules a
 * restart and returns true. */
bool smith_watch_cut(smith_watch *watch, smith_stepper *s);

/* After that has found nothing: the same for an event within a few roundings past the end. */
bool smith_watch_overrun(smith_watch *watch, smith_stepper *s);

/* A branch such as sqrt(x) has no value past its end, so steps can only close in on that. If it
 * lies within rounding of t, this moves along the slope to just past it, and returns true. */
bool smith_watch_hop(const smith_watch *watch, smith_stepper *s, const smith_tolerance *tolerance,
                     smith_real direction);

/* After a cut or a hop: acts on the events there, and on those that their changes set off. */
smith_status smith_watch_act(smith_watch *watch, smith_stepper *s);

/* After acting and a restart: whether the jump in the algebraic unknowns sets off an event. */
bool smith_watch_sees_jump(smith_watch *watch, const smith_stepper *s);

#endif
