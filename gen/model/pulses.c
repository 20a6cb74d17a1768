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

term_list pulse_paces(graph *g, term_list roots)
{
    bool *used = graph_reachable(g, roots.terms, roots.count);
    term_list arguments = {0};
    for (term a = 0; a < g->count; a++)
        if (used[a] && is_pulse(&g->nodes[a]))
            term_list_add(&arguments, g->nodes[a].operands[0]);
    const size_t count = arguments.count <= MAX_PULSES ? arguments.count : 0;
    const term_list paces = {time_derivatives(g, arguments.terms, count), count};
    for (size_t i = 0; i < count; i++)
        paces.terms[i] = pace_of(g, arguments.terms[i], paces.terms[i]);
    free(arguments.terms);
    free(used);
    return paces;
}
