/* The first step to try with a delay stepper. Were it too long for a given function, every grid
 * might miss that in the same way, and the runs agree on a wrong answer. */
#ifndef HOST_DELAY_SCALES_H
#define HOST_DELAY_SCALES_H

#include "host_delay_plan.h"

/* Shortens the step until it resolves the model's functions of time. 0, once it has said why, if a
 * kernel needs a step below the limit. */
smith_real delay_resolving_step(delay_plan *plan, smith_real step, smith_real limit);

/* Round steps may all be multiples of a round period that lies in the states, where no list of
 * features shows it. A prime number of them to the unit seldom is. */
smith_real delay_unround_step(const delay_plan *plan, smith_real step, smith_real limit);

#endif
