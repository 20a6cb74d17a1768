/* Terms with their leaves replaced: by other terms, or by floating-point numbers. */
#ifndef MODEL_EVALUATE_H
#define MODEL_EVALUATE_H

#include "model/model.h"

/* The operation on these three operands, simplified. Those that it does not take are NO_TERM. */
term graph_rebuild(graph *g, operation op, const term *x);

/* Rebuilds the terms in place, simplifying as it goes. `replacement` has an entry for each node of
 * the graph as it stands, NO_TERM where the node is kept. */
void graph_substitute(graph *g, term *terms, size_t count, const term *replacement);

/* The same for one leaf. */
void graph_replace(graph *g, term *terms, size_t count, term leaf, term by);

/* An array for graph_substitute that replaces nothing. Caller frees. */
term *graph_no_replacements(const graph *g);

/* The value of every node at (t, y), for heuristics. NULL parameters are the model's own, and a
 * NULL y makes the states NaN, as past values are. Caller frees. */
double *model_estimate(const model *m, const double *parameters, double t, const double *y);

#endif
