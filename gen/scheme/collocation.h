/* Hermite block collocation, after O. A. Dmitrieva (2013):
 *     u(c_j) = u_0 + sum_i sum_k a[j][i][k] tau^(k+1) F^(k)(c_i). */
#ifndef SCHEME_COLLOCATION_H
#define SCHEME_COLLOCATION_H

#include "base/table.h"
#include "scheme/characteristic.h"
#include "scheme/nodes.h"

typedef struct {
    number place;
    const number *weights; /* one for each condition: node by node, then by derivative */
    /* Exact solution minus formula: constant * tau^power * u^(power). */
    slong residual_power;
    number residual_constant;
} collocation_row;

/* A row for each node above 0, and one for the step's end if that is no node. */
typedef struct {
    collocation_row rows[NODES_MAX_CONDITIONS + 1];
    slong count;
    table storage;
} collocation_table;

void collocation_table_init(collocation_table *block, const node_set *set);
void collocation_table_clear(collocation_table *block);

slong collocation_order(const node_set *set);

/* The last row's residual constant, for a step of length 1. */
void collocation_error_constant(fmpq_t constant, const node_set *set);

/* sum_j M^(j)(x) z^(N-j). The stability function is its value at the end over that at 0. */
void collocation_growth(fmpq_poly_t growth, const node_set *set, const fmpq_t x);

/* Initialises the growth factor from the step's start to the point x. */
void collocation_characteristic(characteristic *phi, const node_set *set, const fmpq_t x);

#endif
