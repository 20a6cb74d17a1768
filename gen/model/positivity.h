/* Finds states that the equations cannot make negative, as in chemical kinetics: each has a rate
 * of 0 or more wherever it is zero and none of the others is negative. */
#ifndef MODEL_POSITIVITY_H
#define MODEL_POSITIVITY_H

#include "model/model.h"

typedef struct {
    bool *states; /* a flag for each */
    size_t count; /* of those that are set */
    /* It holds forwards in time, from any point at which those states and these terms in the
     * parameters are 0 or more. */
    term_list premises;
} positivity;

void positivity_init(positivity *found, model *m);
/* Warns of each event whose condition, by its signs alone, can never cross zero in its direction.
 */
void model_warn_of_idle_events(model *m);

void positivity_clear(positivity *found);

#endif
