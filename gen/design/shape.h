/* A collocation scheme without the places of its inner nodes. The step runs from 0 to 1. */
#ifndef DESIGN_SHAPE_H
#define DESIGN_SHAPE_H

#include "scheme/step_form.h"

enum { SHAPE_MAX_CONDITIONS = STEP_MAX_CONDITIONS };

typedef struct {
    slong at_start, at_end;                 /* conditions at 0 and at 1 */
    slong inner;                            /* the number of nodes between */
    slong conditions[SHAPE_MAX_CONDITIONS]; /* at each of those */
} shape;

/* For a set of at most SHAPE_MAX_CONDITIONS conditions. */
shape shape_of(const node_set *set);

/* The same number of conditions at every inner node. */
shape shape_uniform(slong at_start, slong inner, slong each, slong at_end);

slong shape_conditions(const shape *form);

/* The inner nodes with an odd number of conditions. Each can raise the order by 1. */
slong shape_odd_nodes(const shape *form);

/* Whether every inner node has one condition, as in jacobi:k,s,l. */
bool shape_is_jacobi(const shape *form);

/* Whether it is its own mirror image. */
bool shape_is_symmetric(const shape *form);

/* The scheme with these inner nodes, for a shape with a node at 1. Caller frees. */
char *shape_scheme_name(const shape *form, const fmpq *nodes);

#endif
