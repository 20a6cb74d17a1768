/* Rooted trees, order by order. Tree 0 is the single vertex, and every other is an earlier one
 * with one more branch on its root (Butcher's product). */
#ifndef AUDIT_TREES_H
#define AUDIT_TREES_H

#include "base/exact.h"

enum { FOREST_MAX_TREES = 1 << 19, FOREST_MAX_ORDER = 256 };

typedef struct {
    slong trunk, branch; /* the trunk has no branch later than this one */
    slong order, copies; /* of that branch on the root */
    double symmetry;
    fmpz density;
} rooted_tree;

typedef struct {
    rooted_tree *trees;
    slong count, order;
    slong pruned;
    slong end[FOREST_MAX_ORDER + 1]; /* trees of order n lie from end[n - 1] up to end[n] */
} forest;

/* Leaves out trees with a branch of order 2 to `pruned`. In a method of that stage order, such a
 * branch acts like so many leaves. */
void forest_init(forest *f, slong pruned);

/* Each vertex has one of so many colours, and the first trees are the single vertices. */
void forest_init_coloured(forest *f, slong pruned, slong colours);
void forest_clear(forest *f);

/* Adds the trees up to that order; false if there would be too many. */
bool forest_reach(forest *f, slong order);

#endif
