#include "emit/ordering.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#include "base/memory.h"

#define NONE SIZE_MAX

static void drop_repeats(neighbours *near)
{
    size_t *seen_by = memory_new(near->size, sizeof *seen_by), kept = 0;
    for (size_t i = 0, e = 0; i < near->size; near->starts[++i] = kept) {
        seen_by[i] = i + 1;
        for (; e < near->starts[i + 1]; e++) {
            if (seen_by[near->others[e]] != i + 1) {
                seen_by[near->others[e]] = i + 1;
                near->others[kept++] = near->others[e];
            }
        }
    }
    free(seen_by);
}

void neighbours_init(neighbours *near, size_t size, const size_t *starts, const size_t *columns)
{
    *near = (neighbours){size, memory_new(size + 2, sizeof(size_t)),
                         memory_new(2 * starts[size], sizeof(size_t))};
    for (size_t i = 0; i < size; i++) {
        near->starts[i + 2] += starts[i + 1] - starts[i];
        for (size_t e = starts[i]; e < starts[i + 1]; e++)
            near->starts[columns[e] + 2]++;
    }
    for (size_t i = 0; i < size; i++)
        near->starts[i + 2] += near->starts[i + 1];
    for (size_t i = 0; i < size; i++) {
        for (size_t e = starts[i]; e < starts[i + 1]; e++) {
            near->others[near->starts[i + 1]++] = columns[e];
            near->others[near->starts[columns[e] + 1]++] = i;
        }
    }
    drop_repeats(near);
}

void neighbours_clear(neighbours *near)
{
    free(near->starts);
    free(near->others);
}

typedef struct {
    size_t degree, unknown, level;
} visit;

static int by_degree(const void *a, const void *b)
{
    const visit *x = a, *y = b;
    if (x->degree != y->degree)
        return x->degree < y->degree ? -1 : 1;
    return (x->unknown > y->unknown) - (x->unknown < y->unknown);
}

/* Breadth first, taking each one's neighbours by rising degree. Returns how many it reached. */
static size_t search(visit *queue, const neighbours *near, size_t root, bool *reached)
{
    size_t count = 0;
    queue[count++] = (visit){neighbours_degree(near, root), root, 0};
    reached[root] = true;
    for (size_t head = 0; head < count; head++) {
        const size_t from = queue[head].unknown, before = count;
        for (size_t e = near->starts[from]; e < near->starts[from + 1]; e++) {
            const size_t other = near->others[e];
            if (!reached[other])
                queue[count++] =
                    (visit){neighbours_degree(near, other), other, queue[head].level + 1};
            reached[other] = true;
        }
        qsort(queue + before, count - before, sizeof *queue, by_degree);
    }
    return count;
}

/* Starts again from the far end for as long as that deepens the search (George and Liu, 1979). */
static size_t search_from_an_end(visit *queue, const neighbours *near, size_t root, bool *reached)
{
    size_t count = search(queue, near, root, reached);
    for (size_t depth = 0; queue[count - 1].level > depth;) {
        depth = queue[count - 1].level;
        visit best = queue[count - 1];
        for (size_t k = 0; k < count; k++) {
            reached[queue[k].unknown] = false;
            if (queue[k].level == depth && by_degree(&queue[k], &best) < 0)
                best = queue[k];
        }
        count = search(queue, near, best.unknown, reached);
    }
    return count;
}

size_t *order_for_band(const neighbours *near)
{
    const size_t n = near->size;
    size_t *permutation = memory_new(n, sizeof *permutation), left = n;
    visit *queue = memory_new(n, sizeof *queue);
    bool *reached = memory_new(n, sizeof *reached);
    for (size_t root = n; root-- > 0;) {
        const size_t count = reached[root] ? 0 : search_from_an_end(queue, near, root, reached);
        for (size_t k = 0; k < count; k++)
            permutation[queue[k].unknown] = --left;
    }
    free(reached);
    free(queue);
    return permutation;
}

/* By the elimination tree, as smith_sparse.c does. */
elimination_cost order_cost(const neighbours *near, const size_t *permutation)
{
    const size_t n = near->size;
    size_t *order = memory_new(4 * n, sizeof *order), *parent = order + n, *seen_by = parent + n,
           *below = seen_by + n;
    for (size_t i = 0; i < n; i++)
        order[permutation[i]] = i;
    for (size_t i = 0; i < n; i++) {
        parent[i] = NONE;
        seen_by[i] = i;
        for (size_t e = near->starts[order[i]]; e < near->starts[order[i] + 1]; e++) {
            for (size_t k = permutation[near->others[e]]; k < i && seen_by[k] != i; k = parent[k]) {
                seen_by[k] = i;
                parent[k] = parent[k] == NONE ? i : parent[k];
                below[k]++;
            }
        }
    }
    elimination_cost cost = {0, 0};
    for (size_t k = 0; k < n; k++) {
        cost.fill += below[k];
        cost.updates += (double)below[k] * (double)below[k];
    }
    free(order);
    return cost;
}
