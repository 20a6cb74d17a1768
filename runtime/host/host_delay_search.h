/* Finds a step for a delay stepper that suits its switches and meets the tolerance. */
#ifndef HOST_DELAY_SEARCH_H
#define HOST_DELAY_SEARCH_H

#include "host_delay_estimate.h"

/* False, once it has said why, if the run cannot start. `c` must be for this plan. */
bool delay_choose_step(delay_verdict *v, delay_comparison *c, delay_plan *plan);

#endif
