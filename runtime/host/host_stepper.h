/* The start and the end of a run of one smith_stepper under the driver. */
#ifndef HOST_STEPPER_H
#define HOST_STEPPER_H

#include "host_history.h"
#include "host_run.h"

typedef struct {
    host_run *run;
    smith_stepper stepper;
    smith_driver driver;
    void *workspace;
    host_history history;
    smith_real *y; /* room for a row's states and past values */
} host_stepper;

/* Prints the header, unless it refuses the start and says why. Other failures recur at the first
 * step. `end` is for the driver. */
bool host_stepper_start(host_stepper *own, host_run *run, smith_real end);

/* Takes it back to the start of the run. */
smith_status host_stepper_rewind(host_stepper *own, smith_real end);

/* Reports on a run that has reached t. Returns the exit code. */
int host_stepper_finish(const host_stepper *own, smith_status status, smith_real t);

#endif
