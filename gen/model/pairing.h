/* Pairs each equation of a model with a mass matrix to one of its unknowns. */
#ifndef MODEL_PAIRING_H
#define MODEL_PAIRING_H

#include "model/model.h"

/* Reorders the equations so that M or the Jacobian has an entry at every place of the diagonal.
 * Fails if the equations cannot determine every unknown. */
bool model_pair_equations(model *m, fault *why);

#endif
