/* A term as a sum of rational multiples of terms that are no such sums themselves. */
#ifndef MODEL_SUMMANDS_H
#define MODEL_SUMMANDS_H

#include "model/graph.h"

typedef struct {
    term atom; /* TERM_ONE for the constant */
    fmpq_t factor;
} summand;

/* In the order of the graph. No factor is zero. */
typedef struct {
    summand *items;
    size_t count;
} summands;

void summands_init(summands *sum, const graph *g, term root);
void summands_clear(summands *sum);

#endif
