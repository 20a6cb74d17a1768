#include "model/margins.h"

#include <stdlib.h>

#include "base/memory.h"

term *model_margins(model *m, size_t *count)
{
    graph *g = &m->graph;
    const term nodes = g->count;
    bool *needed = graph_reachable(g, m->rates.terms, m->rates.count);
    term *margins = NULL;
    *count = 0;
    for (term branch = 0; branch < nodes; branch++) {
        const operation op = g->nodes[branch].op;
        const term x = g->nodes[branch].operands[0];
        if (!needed[branch] || (op != OP_STEP && op != OP_FLOOR) || !g->nodes[x].moves)
            continue;
        if (op == OP_STEP) {
            *APPEND(margins, *count) = graph_select(g, branch, x, graph_neg(g, x));
        } else {
            *APPEND(margins, *count) = graph_sub(g, x, branch);
            *APPEND(margins, *count) = graph_sub(g, graph_add(g, branch, TERM_ONE), x);
        }
    }
    free(needed);
    return margins;
}
