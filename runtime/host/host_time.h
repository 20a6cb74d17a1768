/* The usual way to solve: one stepper, from the start to the end. */
#ifndef HOST_TIME_H
#define HOST_TIME_H

#include "host_run.h"

int host_solve_in_time(host_run *run);

#endif
