/* Where a collocation scheme matches f, and how many derivatives of it. Units are tau. */
#ifndef SCHEME_NODES_H
#define SCHEME_NODES_H

#include "base/number.h"

enum { NODES_MAX_CONDITIONS = 64 };

typedef struct {
    number place;
    slong conditions;    /* f and its first conditions - 1 derivatives */
    fmpq_poly_t minimal; /* the monic minimal polynomial of `place` */
} node;

void node_init(node *point, const fmpq_t place, slong conditions);
void node_clear(node *point);

typedef struct {
    node nodes[NODES_MAX_CONDITIONS]; /* ascending */
    slong count, conditions;
    fmpq_t end;             /* of the step */
    fmpq_poly_t polynomial; /* M(x), the product of (x - place)^conditions */
} node_set;

/* An empty set whose step ends at 1. */
node_set *node_set_new(void);
void node_set_free(node_set *set);

/* The caller keeps the total within NODES_MAX_CONDITIONS. */
void node_set_add(node_set *set, const fmpq_t place, slong conditions);

/* Adds one condition at each root of a polynomial whose roots are real and simple. */
void node_set_add_roots(node_set *set, const fmpz_poly_t poly);

/* The same scheme with time in units of the whole step. */
node_set *node_set_scaled(const node_set *set);

/* Whether the node is at neither end of the step. */
bool node_is_inner(const node *point, const node_set *set);

/* The conditions at a rational place: 0 if it is no node. */
slong node_set_conditions_at(const node_set *set, const fmpq_t place);

#endif
