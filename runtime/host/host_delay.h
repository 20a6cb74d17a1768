/* The way to solve with a delay scheme. It also reads the argument `contraction`. */
#ifndef HOST_DELAY_H
#define HOST_DELAY_H

#include "host_delay_model.h"
#include "host_run.h"

int host_solve_delay(host_run *run);

#endif
