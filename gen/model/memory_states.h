/* Memory integrals as further states, which cost the same at every step. */
#ifndef MODEL_MEMORY_STATES_H
#define MODEL_MEMORY_STATES_H

#include "model/model.h"
#include "model/modes.h"

/* Rewrites each integral whose kernel has modes, and drops the past values that nothing reads. An
 * integral that only some parameters need has an infinite lag for the others. The model must own
 * its arrays, and `names` takes those of the new states. */
bool memory_to_states(model *m, string_list *names, mode_range range, fault *why);

#endif
