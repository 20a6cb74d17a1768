/* Takes removable singularities out of a model: x/(exp(x) - 1), sin(x)/x and s^-0.1 * s. */
#ifndef MODEL_REMOVABLE_H
#define MODEL_REMOVABLE_H

#include "model/model.h"

/* Rewrites the equations, the extra outputs and the events. Returns whether they now have
 * OP_EXPREL or OP_SINC. */
bool model_remove_singularities(model *m);

#endif
