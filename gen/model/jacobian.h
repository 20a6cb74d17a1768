/* Derivatives, symbolically. Branches count as held, and past values as known. */
#ifndef MODEL_JACOBIAN_H
#define MODEL_JACOBIAN_H

#include "base/fault.h"
#include "model/sparse_terms.h"

/* The entries that are not identically zero, row by row and in the order of the columns. It adds
 * to the graph. The result needs sparse_terms_clear whether or not this succeeds. */
bool jacobian_init(sparse_terms *matrix, graph *g, const term *terms, size_t count, fault *why);

/* The same, with a column `count` + i for each leaf OP_LAGGED of index i. */
bool jacobian_with_past(sparse_terms *matrix, graph *g, const term *terms, size_t count,
                        fault *why);

/* The derivative of a function or a power by its operand k, which is 0 or 1. */
term partial_derivative(graph *g, term value, int k);

/* The derivative of each term by t, with the states fixed. Caller frees. */
term *time_derivatives(graph *g, const term *terms, size_t count);

#endif
