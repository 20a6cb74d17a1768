/* Stability at the inner nodes of a collocation scheme. The growth factor at a node is R with that
 * node in place of the step's end. */
#ifndef STABILITY_BLOCK_H
#define STABILITY_BLOCK_H

#include "scheme/nodes.h"

/* Whether the growth factor of every inner node stays bounded as z goes to infinity. */
bool block_is_bounded(const node_set *set);

typedef struct {
    char *place;
    char *alpha;    /* as angle_digits gives it */
    bool is_proved; /* false if balls round an irrational node could not settle the angle */
    bool is_bounded;
} node_stability;

/* Starts as {0}, which stands for a method that is no collocation scheme. */
typedef struct {
    bool is_collocation, has_inner_nodes, is_bounded, lists_nodes;
    node_stability *nodes; /* the inner ones, if they were asked for */
    size_t count;
} block_stability;

void block_stability_init(block_stability *block, const node_set *set);
void block_stability_add_nodes(block_stability *block, const node_set *set, slong decimals);
void block_stability_clear(block_stability *block);

#endif
