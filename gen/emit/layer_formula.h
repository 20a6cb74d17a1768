/* A Taylor step's 1, D - 1 and N as straight-line arithmetic. Each is made homogeneous of degree p
 * in e, z and g, so that eps, a h and f h may stand for those at any common scale. */
#ifndef EMIT_LAYER_FORMULA_H
#define EMIT_LAYER_FORMULA_H

#include "model/graph.h"
#include "scheme/layer.h"

typedef enum { FORMULA_RECURRENCE, FORMULA_NESTED } formula_kind;
enum { FORMULA_ONE, FORMULA_EXCESS, FORMULA_SOURCE, FORMULA_OUTPUTS };

/* In the graph, e is the time, z[i] is state i, and g[i] is parameter i. */
typedef struct {
    formula_kind kind;
    graph graph;
    term outputs[FORMULA_OUTPUTS]; /* all times the same positive constant */
    long additions, multiplications;
} layer_formula;

void layer_formula_init(layer_formula *formula, const layer_scheme *layer, formula_kind kind);

/* Whichever kind has fewer operations. */
void layer_formula_init_cheapest(layer_formula *formula, const layer_scheme *layer);
void layer_formula_clear(layer_formula *formula);

#endif
