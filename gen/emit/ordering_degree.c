/* Minimum degree on the quotient graph, with the approximate degrees of Amestoy, Davis and Duff
 * (1996). An unknown that is eliminated becomes a clique of its neighbours, and absorbs the cliques
 * that it was in. */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#include "base/memory.h"
#include "emit/ordering.h"

#define NONE SIZE_MAX

typedef struct {
    size_t *items, count;
} list;

typedef struct {
    list others, cliques; /* of a clique, `others` are its members */
    size_t degree, next, previous;
    size_t mark;    /* 1 + the last pivot whose clique it joined, or met */
    size_t outside; /* of a clique: its members that are not in that pivot's */
    bool is_absorbed;
} vertex;

typedef struct {
    vertex *at;
    size_t *first_of_degree, least, size;
} quotient_graph;

static void enlist(quotient_graph *q, size_t i, size_t degree)
{
    vertex *own = &q->at[i];
    own->degree = degree < q->size ? degree : q->size - 1;
    own->previous = NONE;
    own->next = q->first_of_degree[own->degree];
    if (own->next != NONE)
        q->at[own->next].previous = i;
    q->first_of_degree[own->degree] = i;
    q->least = own->degree < q->least ? own->degree : q->least;
}

static void delist(const quotient_graph *q, size_t i)
{
    const vertex *own = &q->at[i];
    *(own->previous != NONE ? &q->at[own->previous].next : &q->first_of_degree[own->degree]) =
        own->next;
    if (own->next != NONE)
        q->at[own->next].previous = own->previous;
}

static void absorb(vertex *clique)
{
    free(clique->others.items);
    clique->others = (list){0};
    clique->is_absorbed = true;
}

static void add_members(const quotient_graph *q, list *members, list more, size_t pivot)
{
    for (size_t k = 0; k < more.count; k++) {
        if (q->at[more.items[k]].mark != pivot + 1)
            *APPEND(members->items, members->count) = more.items[k];
        q->at[more.items[k]].mark = pivot + 1;
    }
}

static void form_clique(const quotient_graph *q, size_t pivot)
{
    vertex *own = &q->at[pivot];
    list members = {0};
    own->mark = pivot + 1;
    add_members(q, &members, own->others, pivot);
    for (size_t k = 0; k < own->cliques.count; k++) {
        add_members(q, &members, q->at[own->cliques.items[k]].others, pivot);
        absorb(&q->at[own->cliques.items[k]]);
    }
    free(own->others.items);
    own->others = members;
    for (size_t k = 0; k < members.count; k++) {
        const list cliques = q->at[members.items[k]].cliques;
        for (size_t c = 0; c < cliques.count; c++) {
            vertex *clique = &q->at[cliques.items[c]];
            clique->outside =
                (clique->mark == pivot + 1 ? clique->outside : clique->others.count) - 1;
            clique->mark = pivot + 1;
        }
    }
}

static void update_member(quotient_graph *q, size_t i, size_t pivot)
{
    vertex *own = &q->at[i];
    size_t degree = q->at[pivot].others.count - 1, kept = 0;
    for (size_t k = 0; k < own->others.count; k++)
        if (q->at[own->others.items[k]].mark != pivot + 1)
            own->others.items[kept++] = own->others.items[k];
    degree += own->others.count = kept;
    kept = 0;
    for (size_t k = 0; k < own->cliques.count; k++) {
        vertex *clique = &q->at[own->cliques.items[k]];
        if (clique->outside == 0)
            absorb(clique);
        if (!clique->is_absorbed) {
            degree += clique->outside;
            own->cliques.items[kept++] = own->cliques.items[k];
        }
    }
    /* Each clique that it joins replaces a neighbour or another clique, so there is room. */
    own->cliques.items[kept] = pivot;
    own->cliques.count = kept + 1;
    delist(q, i);
    enlist(q, i, degree);
}

/* Hubs would slow every update, and belong at the end anyway. Returns how many others there are. */
static size_t set_up(quotient_graph *q, size_t *permutation, const neighbours *near)
{
    const size_t n = near->size, hub = 16 + (size_t)(10 * sqrt((double)n));
    size_t left = n;
    *q = (quotient_graph){memory_new(n, sizeof(vertex)), memory_new(n, sizeof(size_t)), n, n};
    for (size_t i = 0; i < n; i++)
        q->first_of_degree[i] = NONE;
    for (size_t i = n; i-- > 0;) {
        vertex *own = &q->at[i];
        if (neighbours_degree(near, i) > hub) {
            permutation[i] = --left;
            continue;
        }
        for (size_t e = near->starts[i]; e < near->starts[i + 1]; e++)
            if (neighbours_degree(near, near->others[e]) <= hub)
                *APPEND(own->others.items, own->others.count) = near->others[e];
        own->cliques.items = memory_new(own->others.count + 1, sizeof(size_t));
        enlist(q, i, own->others.count);
    }
    return left;
}

size_t *order_for_fill(const neighbours *near, size_t limit)
{
    quotient_graph q;
    size_t *permutation = memory_new(near->size, sizeof *permutation), fill = 0;
    const size_t count = set_up(&q, permutation, near);
    bool fits = true;
    for (size_t place = 0; fits && place < count; place++) {
        while (q.first_of_degree[q.least] == NONE)
            q.least++;
        const size_t pivot = q.first_of_degree[q.least];
        permutation[pivot] = place;
        delist(&q, pivot);
        form_clique(&q, pivot);
        const list members = q.at[pivot].others;
        for (size_t k = 0; k < members.count; k++)
            update_member(&q, members.items[k], pivot);
        fill += members.count;
        fits = fill + members.count * members.count / 2 <= limit;
    }
    for (size_t i = 0; i < near->size; i++) {
        free(q.at[i].others.items);
        free(q.at[i].cliques.items);
    }
    free(q.at);
    free(q.first_of_degree);
    if (!fits)
        free(permutation);
    return fits ? permutation : NULL;
}
