/* Carries a solution through vertical tangents, by making t a state. */
#ifndef MODEL_ARC_LENGTH_H
#define MODEL_ARC_LENGTH_H

#include "model/model.h"

/* Rewrites the equations as (y, t)' = (f, 1)/sqrt(1 + |f|^2), in which the independent variable is
 * the length of the curve. Outputs, initial values and exact solutions stay functions of t. */
bool model_to_arc_length(model *m, fault *why);

#endif
