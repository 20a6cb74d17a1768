/* What stays fixed from one restart to the next, and so is computed only then. */
#ifndef EMIT_HELD_H
#define EMIT_HELD_H

#include "model/graph.h"

/* The terms that kernels read from held[], in the order of their first use. Starts as {0}. */
typedef struct {
    term *terms;
    size_t count;
    size_t *places, known; /* for each of the first `known` terms: 1 + its index, or 0 */
} held_terms;

void held_terms_clear(held_terms *held);

/* The index of a term, which is added if it is new. */
size_t held_terms_place(held_terms *held, term a);

#endif
