/* Times a run that has just succeeded, by repeating it with no output. */
#ifndef HOST_TIMING_H
#define HOST_TIMING_H

#include "host_stepper.h"

/* The least time of a few repeats, each from the stepper's start to the last row. A run that was
 * long enough to go by is not repeated. */
double host_least_seconds(host_stepper *own);

#endif
