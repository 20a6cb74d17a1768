/* The driver layer: from the stepper's time to an end, in either direction, with fixed or
 * adaptive steps. f is never evaluated past the end. */
#ifndef SMITH_DRIVER_H
#define SMITH_DRIVER_H

#include "smith_control.h"
#include "smith_switch.h"

#define smith_driver_init SMITH_TYPED(smith_driver_init)
#define smith_driver_finish SMITH_TYPED(smith_driver_finish)
#define smith_driver_step SMITH_TYPED(smith_driver_step)
#define smith_driver_sample SMITH_TYPED(smith_driver_sample)
#define smith_solve SMITH_TYPED(smith_solve)

#ifdef __cplusplus
extern "C" {
#endif

#define SMITH_DEFAULT_MAX_STEPS 5000000L

/* All of it belongs to the runtime. */
typedef struct {
    smith_stepper *stepper;
    smith_control control;
    smith_real t_start, t_end;
    smith_real fixed_step, grid_index;
    long max_steps;
    const smith_real *stops; /* those still ahead */
    size_t stop_count;
    smith_watch watch;
    size_t stalled_switches;
    smith_real cut_step; /* the signed length of the last step, if a switch cut it short */
    bool may_jump;       /* the algebraic unknowns have yet to follow the last switch or event */
    smith_real hop_start, hop_end;
    smith_real fresh_start; /* where the step was last chosen anew, having shrunk to nothing */
    smith_status pending;   /* from an event beyond the last sample */
} smith_driver;

smith_status smith_driver_init(smith_driver *driver, smith_stepper *s, const smith_options *options,
                               smith_real t_end);

/* One step. The last ends exactly at t_end. */
smith_status smith_driver_step(smith_driver *driver);

/* Steps as far as needed, and sets `y` to the solution at `t`. Ask for times in order; they do not
 * change the steps taken. After a failure the stepper holds the last good time and state. */
smith_status smith_driver_sample(smith_driver *driver, smith_real t, smith_real *y);

/* The rest of the interval, as smith_solve takes it. For the runtime's own use. */
smith_status smith_driver_finish(smith_driver *driver);

/* The whole interval in one call. The result is s->y. With no rows to give, some steppers spare
 * the work of dense output until the last step, and so take other steps than a driver would. */
smith_status smith_solve(smith_stepper *s, const smith_options *options, smith_real t_end);

#ifdef __cplusplus
}
#endif

#endif
