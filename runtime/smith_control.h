/* The control layer: one step, of a length chosen to meet a tolerance. */
#ifndef SMITH_CONTROL_H
#define SMITH_CONTROL_H

#include "smith_step.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A zero selects the default. Lengths are positive in either direction of time. */
typedef struct {
    smith_real rtol, atol;
    smith_real step;       /* for the driver: this fixed step, and no error control */
    smith_real first_step; /* default: from the slope at the start */
    smith_real max_step;   /* default: no bound */
    long max_steps;        /* for one call of the driver; default SMITH_DEFAULT_MAX_STEPS */
} smith_options;

typedef struct {
    smith_tolerance asked, local;
    smith_real max_step;
    smith_real step;      /* the length to try next; 0 to choose afresh */
    smith_real last_step; /* the length that would have been ideal for the last step */
} smith_control;

smith_status smith_control_init(smith_control *control, const smith_stepper *s,
                                const smith_options *options);

/* One accepted step towards `t_end`, and never past it. */
smith_status smith_control_step(smith_control *control, smith_stepper *s, smith_real t_end);

#ifdef __cplusplus
}
#endif

#endif
