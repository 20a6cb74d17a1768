#include "model/pulses.h"

#include <stdlib.h>

#include "base/memory.h"
#include "model/jacobian.h"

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

term *pulse_paces(graph *g, const term *roots, size_t root_count, size_t *count)
{
    bool *used = graph_reachable(g, roots, root_count);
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
