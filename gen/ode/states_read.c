#include "ode/states_read.h"

#include <stdlib.h>

#include "base/memory.h"

enum { MAX_WORK = 100000000 }; /* nodes met; about a second */

bool states_read_find(states_read *found, const graph *g, term root)
{
    found->count = 0;
    found->reads_past = false;
    if (found->work > MAX_WORK)
        return false;
    while (found->seen_count < g->count)
        *APPEND(found->seen, found->seen_count) = 0;
    found->search++;
    term *met = NULL;
    size_t met_count = 0;
    *APPEND(met, met_count) = root;
    for (size_t i = 0; i < met_count; i++) {
        const graph_node *node = &g->nodes[met[i]];
        if (node->op == OP_STATE)
            *APPEND(found->states, found->count) = (size_t)node->index;
        found->reads_past |= node->op == OP_LAGGED;
        for (int k = 0; k < 3 && node->operands[k] != NO_TERM; k++) {
            const term operand = node->operands[k];
            if (g->nodes[operand].uses_state && found->seen[operand] != found->search)
                *APPEND(met, met_count) = operand;
            found->seen[operand] = found->search;
        }
    }
    found->work += (long)met_count;
    free(met);
    return true;
}

void states_read_clear(states_read *found)
{
    free(found->states);
    free(found->seen);
}
