/* Orders in which to eliminate the unknowns of a sparse matrix. Each gives the place of every
 * unknown, in an array that the caller frees. */
#ifndef EMIT_ORDERING_H
#define EMIT_ORDERING_H

#include <stddef.h>

/* The graph of a pattern joined with its transpose, without the diagonal. */
typedef struct {
    size_t size;
    size_t *starts, *others;
} neighbours;

void neighbours_init(neighbours *near, size_t size, const size_t *starts, const size_t *columns);
void neighbours_clear(neighbours *near);

static inline size_t neighbours_degree(const neighbours *near, size_t i)
{
    return near->starts[i + 1] - near->starts[i];
}

/* For a narrow band: reverse Cuthill-McKee. */
size_t *order_for_band(const neighbours *near);

/* For little fill: minimum degree. NULL if the fill is past `limit`. */
size_t *order_for_fill(const neighbours *near, size_t limit);

/* What elimination in some order takes. */
typedef struct {
    size_t fill; /* the entries of L below its diagonal */
    double updates;
} elimination_cost;

elimination_cost order_cost(const neighbours *near, const size_t *permutation);

#endif
