/* Rewrites terms so that they take less time to evaluate, at the cost of a rounding or two. */
#ifndef MODEL_CHEAPER_H
#define MODEL_CHEAPER_H

#include "model/graph.h"

/* Taylor series have a recurrence for a power, so only values are better off with roots. Any
 * NO_TERM stays so. Caller frees. */
term *cheaper_terms(graph *g, const term *terms, size_t count, bool takes_roots);

#endif
