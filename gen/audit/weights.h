/* The order conditions of a tableau, in ball arithmetic. */
#ifndef AUDIT_WEIGHTS_H
#define AUDIT_WEIGHTS_H

#include "audit/trees.h"
#include "method/method.h"

typedef struct {
    const tableau *typed;
    arb_mat_t entries; /* laid out as in `typed` */
    slong bits;
    double work, work_limit; /* in products of short balls */
} ball_table;

/* Each radius is `slack` times the entry's rounding. */
void ball_table_init(ball_table *table, const tableau *typed, ulong slack, slong bits);
void ball_table_clear(ball_table *table);

/* Makes each node that was not typed the sum of its row as it now stands. */
void ball_table_sum_nodes(ball_table *table);

/* With a colour for each term of a split f. */
void forest_init_for(forest *f, const tableau *typed, slong pruned);

/* The elementary weights of the trees, kept as they are needed. */
typedef struct {
    ball_table *table;
    forest *woods;
    bool trusts_nodes; /* a leaf stands for the typed c, and not for its row's sum */
    arb_ptr *kept;
    slong slots, kept_count;
    arb_ptr scratch;
} tree_weights;

void tree_weights_init(tree_weights *w, ball_table *table, forest *woods, bool trusts_nodes);
void tree_weights_clear(tree_weights *w);

/* A row's elementary weight less c^order / density. */
void tree_residual(arb_t residual, tree_weights *w, slong tree, slong row);

/* Whether the table's work, or the memory kept, is past its limit. */
bool tree_weights_spent(const tree_weights *w);

#endif
