/* Which states a term reads, at a cost that goes with the term and not with the whole graph. */
#ifndef ODE_STATES_READ_H
#define ODE_STATES_READ_H

#include "model/graph.h"

/* Starts as {0}. */
typedef struct {
    size_t *states; /* those that the last term reads */
    size_t count;
    bool reads_past;
    int *seen; /* for each node, the last search that met it */
    int seen_count, search;
    long work;
} states_read;

/* False, with no states, once all the searches together have taken too long. */
bool states_read_find(states_read *found, const graph *g, term root);
void states_read_clear(states_read *found);

#endif
