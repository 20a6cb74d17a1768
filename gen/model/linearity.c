#include "model/linearity.h"

#include <stdlib.h>

#include "base/memory.h"

/* Each takes in those before it. */
typedef enum { CONSTANT, LINEAR, GENERAL } shape;

static shape wider(shape a, shape b)
{
    return a > b ? a : b;
}

static shape shape_of(const graph_node *node, const shape *shapes)
{
    if (node->uses_time)
        return GENERAL;
    if (!node->uses_state)
        return CONSTANT;
    shape of[3];
    for (int k = 0; k < 3; k++)
        of[k] = node->operands[k] != NO_TERM ? shapes[node->operands[k]] : CONSTANT;
    switch (node->op) {
    case OP_STATE:
        return LINEAR;
    case OP_NEG:
    case OP_ADD:
    case OP_SUB:
        return wider(of[0], of[1]);
    case OP_MUL:
        return of[0] == CONSTANT || of[1] == CONSTANT ? wider(of[0], of[1]) : GENERAL;
    case OP_DIV:
        return of[1] == CONSTANT ? of[0] : GENERAL;
    case OP_SELECT:
        return of[0] == CONSTANT ? wider(of[1], of[2]) : GENERAL;
    default:
        return GENERAL;
    }
}

bool model_require_linear(const model *m, const char *user, fault *why)
{
    const graph *g = &m->graph;
    shape *shapes = memory_new((size_t)g->count, sizeof *shapes);
    for (term a = 0; a < g->count; a++)
        shapes[a] = shape_of(&g->nodes[a], shapes);
    size_t i = 0;
    while (i < m->rates.count && shapes[m->rates.terms[i]] != GENERAL)
        i++;
    free(shapes);
    return i == m->rates.count ||
           FAIL_AT(why, m->equations_at[i],
                   "this equation %s, but %s needs u' = A u + b with A and b constant",
                   g->nodes[m->rates.terms[i]].uses_time ? "depends on t" : "is not linear", user);
}
