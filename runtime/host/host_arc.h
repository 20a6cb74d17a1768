/* `solve --arc-length`. The stepper's time is the length of the curve, and its last state is t. */
#ifndef HOST_ARC_H
#define HOST_ARC_H

#include "host_run.h"

int host_solve_along_arc(host_run *run);

#endif
