/* The Jacobian at a point in general position, for questions of rank. */
#ifndef MODEL_GENERIC_H
#define MODEL_GENERIC_H

#include "base/fault.h"
#include "model/graph.h"

/* Takes one term for each row. Every leaf, function value and condition counts as an unknown of its
 * own, so no rank is lower than the model can reach, though one may be higher. */
bool generic_jacobian(fmpq_mat_t jacobian, graph *g, const term *terms, fault *why);

#endif
