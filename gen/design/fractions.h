/* From the placings that a search found to inner nodes that are short fractions. */
#ifndef DESIGN_FRACTIONS_H
#define DESIGN_FRACTIONS_H

#include "design/evolve.h"

typedef struct {
    fmpq *nodes;
    double score;
    long largest; /* no denominator is above this */
} rounding;

/* Each is longer than the one before, and scores better. */
typedef struct {
    rounding *items;
    size_t count;
} rounding_list;

/* The list ends once a score is within the factor `allowance` of the best placing's. */
void rounding_list_init(rounding_list *ladder, const objective *goal, const placing_list *found,
                        double allowance);
void rounding_list_clear(rounding_list *ladder, const objective *goal);

#endif
