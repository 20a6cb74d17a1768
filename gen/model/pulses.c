#include "model/pulses.h"

#include <stdlib.h>

#include "base/memory.h"
#include "model/jacobian.h"

static bool *used_nodes(const model *m)
{
    term *roots = NULL;
    size_t count = 0;
    for (size_t i = 0; i < m->rates.count; i++)
        *APPEND(roots, count) = m->rates.terms[i];
    for (size_t e = 0; e < m->event_count; e++)
        *APPEND(roots, count) = m->events[e].condition;
    bool *used = graph_reachable(&m->graph, roots, count);
    free(roots);
    return used;
}

/* These are flat to within rounding once their argument is far from zero. */
static bool is_pulse(const graph_node *node)
{
    return node->moves && !node->uses_state &&
           (node->op == OP_EXP || node->op == OP_TANH || node->op == OP_COSH || node->op == OP_ERF);
}

/* -x'/x, fading out near zero, where the error estimate takes over. */
static term pace_of(graph *g, term x, term slope)
{
    const term approach = graph_neg(g, graph_mul(g, x, slope));
    const term square = graph_mul(g, x, x);
    return graph_div(g, approach, graph_add(g, square, graph_fraction(g, 4, 1)));
}

term *model_pulse_paces(model *m, size_t *count)
{
    graph *g = &m->graph;
    bool *used = used_nodes(m);
    term *arguments = NULL;
    *count = 0;
    for (term a = 0; a < g->count; a++)
        if (used[a] && is_pulse(&g->nodes[a]))
            *APPEND(arguments, *count) = g->nodes[a].operands[0];
    *count = *count <= MAX_PULSES ? *count : 0;
    term *paces = time_derivatives(g, arguments, *count);
    for (size_t i = 0; i < *count; i++)
        paces[i] = pace_of(g, arguments[i], paces[i]);
    free(arguments);
    free(used);
    return paces;
}
