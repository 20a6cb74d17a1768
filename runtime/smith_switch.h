/* Finds where a model leaves the branches of heav, if, abs and the like that a step assumed. */
#ifndef SMITH_SWITCH_H
#define SMITH_SWITCH_H

#include "smith_step.h"

/* If a margin turns negative within the last step, cuts the step back to the first such time,
 * schedules a restart and returns true. `spacing` carries the search's stride from step to step,
 * and starts as 0. */
bool smith_cut_at_switch(smith_stepper *s, smith_real *spacing);

#endif
