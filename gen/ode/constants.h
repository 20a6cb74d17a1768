/* Formulas of numbers alone, such as sqrt(2), where the model needs one number. */
#ifndef ODE_CONSTANTS_H
#define ODE_CONSTANTS_H

#include "model/graph.h"

/* Replaces each term by a number with more digits than quad holds; or by NO_TERM if it depends on
 * anything, or has no finite value. */
void constants_evaluate(graph *g, term *terms, size_t count);

#endif
