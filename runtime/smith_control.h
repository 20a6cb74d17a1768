/* The control layer: one step, of a length chosen to meet a tolerance. */
#ifndef SMITH_CONTROL_H
#define SMITH_CONTROL_H

#include "smith_step.h"

#define smith_control_init SMITH_TYPED(smith_control_init)
#define smith_control_step SMITH_TYPED(smith_control_step)
#define smith_control_propose SMITH_TYPED(smith_control_propose)
#define smith_control_judge SMITH_TYPED(smith_control_judge)
#define smith_control_clamp SMITH_TYPED(smith_control_clamp)

#ifdef __cplusplus
extern "C" {
#endif

/* Where no tolerance is given: rtol, the same in float, and atol over rtol. */
#define SMITH_DEFAULT_RTOL 1e-6
#define SMITH_DEFAULT_FLOAT_RTOL 1e-4
#define SMITH_DEFAULT_ATOL_RATIO 1e-6

/* A zero selects the default, and so does a NULL for them all. But a tolerance of 0 is taken at its
 * word if any other is given. Lengths are positive in either direction of time. */
typedef struct {
    smith_real rtol, atol;
    smith_real step;       /* for the driver: this fixed step, and no error control */
    smith_real first_step; /* default: from the slope at the start */
    smith_real max_step;   /* default: no bound */
    long max_steps;        /* for one call of the driver; default SMITH_DEFAULT_MAX_STEPS */
    /* The arrays below are optional, and are read for as long as the run lasts. */
    const smith_real *rtols, *atols; /* for each component, in place of rtol and atol */
    const bool *nonnegative;         /* for each component: keep it so, with adaptive steps */
    const smith_real
        *stops; /* for the driver: times, in order, to end a step on and restart from */
    size_t stop_count;
    const smith_events *events; /* for the driver */
} smith_options;

typedef struct {
    smith_tolerance asked, local;
    smith_real max_step;
    smith_real longest;   /* for this step: max_step, or less as a pulse nears */
    smith_real step;      /* the length to try next; 0 to choose afresh */
    smith_real last_step; /* the length that would have been ideal for the last step */
    const bool *nonnegative;
    int forced_negative; /* rises with each step in which f drives a state down from zero */
    bool is_retrying;
    smith_status last_status; /* of the last attempt */
    bool infers_signs;        /* no state has yet been negative by right */
    int sign_retries;         /* of this step, on that account */
    bool doubts_proof;        /* a state that it keeps positive began the last step negative */
    bool is_clear; /* the last trial ended with no negative state, and none has been set since */
    smith_real resolving_step; /* a bound that a sharp feature has set; it doubles at each step */
    long short_steps;          /* on end, within a few roundings of t */
    int retries;               /* of this step */
    smith_real opening_step;   /* up to this, the first steps may grow faster than later ones */
} smith_control;

smith_status smith_control_init(smith_control *control, const smith_stepper *s,
                                const smith_options *options);

/* One accepted step towards `t_end`, and never past it. */
smith_status smith_control_step(smith_control *control, smith_stepper *s, smith_real t_end);

/* The same in two halves, for a caller that makes the attempts: where the next should end, and
 * whether it was accepted. */
smith_status smith_control_propose(smith_control *control, smith_stepper *s, smith_real t_end,
                                   smith_real *t_next);
bool smith_control_judge(smith_control *control, smith_stepper *s, smith_real t_next,
                         smith_status status, smith_trial *trial);

/* Raises to zero those values of the last step that must not be negative. */
void smith_control_clamp(const smith_control *control, const smith_stepper *s, smith_real *y);

#ifdef __cplusplus
}
#endif

#endif
