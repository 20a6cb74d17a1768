/* A seeded global search for inner nodes, by differential evolution (Storn and Price, 1997). */
#ifndef DESIGN_EVOLVE_H
#define DESIGN_EVOLVE_H

#include <stdint.h>

#include "design/score.h"

typedef struct {
    double score, nodes[SHAPE_MAX_CONDITIONS];
} placing;

/* The best stable placings that the search came by, best first. They thicken towards the best. */
typedef struct {
    placing *items;
    size_t count;
} placing_list;

typedef struct {
    uint64_t seed;
    /* Called now and then with the label, and with how much of the search is done. */
    void (*progress)(const char *label, size_t index, size_t count);
    const char *label;
} search_settings;

/* The caller frees the items. */
placing_list evolve_nodes(const objective *goal, const search_settings *settings);

#endif
