/* Shortens the step of a delay stepper until it meets the tolerance. */
#ifndef HOST_DELAY_REFINE_H
#define HOST_DELAY_REFINE_H

#include "host_delay_estimate.h"

/* The shortest step within the limits. */
smith_real delay_shortest_step(const delay_plan *plan);

/* The doubled step must divide the unit too. Of the steps that do, this is the next shorter one,
 * unless that is below the limit. */
smith_real delay_fit_step(const delay_plan *plan, smith_real step, smith_real limit);

/* Leaves the verdict on the last step that it tried. False, once it has said why, if none starts.
 */
bool delay_refine(delay_verdict *v, delay_comparison *c, smith_real step, smith_real limit);

#endif
