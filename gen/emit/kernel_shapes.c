#include "emit/kernel_shapes.h"

#include <stdlib.h>

#include "base/memory.h"

/* A loop computes again what its outputs share, unless that is this large, or this widely used and
 * not trivial. Such a term has a shape to itself, and so is computed once, before the loop. */
enum { LARGEST_REPEATED = 4096, WIDELY_USED = 32, TRIVIAL = 16 };

bool term_is_held(const graph *g, const held_terms *held, term a)
{
    return held != NULL && !g->nodes[a].moves && g->nodes[a].operands[0] != NO_TERM;
}

bool term_is_leaf(const kernel_shapes *shapes, term a)
{
    return shapes->g->nodes[a].operands[0] == NO_TERM || term_is_held(shapes->g, shapes->held, a);
}

term shaped_operand(const kernel_shapes *shapes, term a, int k)
{
    const term *operands = shapes->g->nodes[a].operands;
    const graph_node *nodes = shapes->g->nodes;
    const bool swaps = nodes[a].op == OP_MUL && k < 2 &&
                       nodes[operands[0]].moves == nodes[operands[1]].moves &&
                       shapes->of[operands[0]].shape > shapes->of[operands[1]].shape;
    return operands[swaps ? 1 - k : k];
}

static void count_uses(kernel_shapes *shapes, kernel_outputs outputs)
{
    for (size_t i = 0; i < outputs.count; i++) {
        if (outputs.terms[i] != NO_TERM) {
            shapes->of[outputs.terms[i]].uses++;
            shapes->work++;
        }
    }
    for (term a = shapes->g->count - 1; a >= 0; a--) {
        if (shapes->of[a].uses == 0 || term_is_held(shapes->g, shapes->held, a))
            continue;
        shapes->work++;
        for (int k = 0; k < 3 && shapes->g->nodes[a].operands[k] != NO_TERM; k++)
            shapes->of[shapes->g->nodes[a].operands[k]].uses++;
    }
}

/* Shapes are the nodes of a graph of their own, which makes equal ones the same node. */
static void find_shape(const kernel_shapes *shapes, graph *known, term a)
{
    const graph_node *node = &shapes->g->nodes[a];
    term_shape *own = &shapes->of[a];
    own->size = 1;
    if (term_is_leaf(shapes, a)) {
        own->shape = graph_leaf(known, OP_PARAMETER,
                                node->operands[0] == NO_TERM ? (int)node->op : OP_COUNT);
        return;
    }
    own->shape = TERM_TIME;
    for (int k = 0; k < 3 && node->operands[k] != NO_TERM; k++) {
        const term_shape *operand = &shapes->of[shaped_operand(shapes, a, k)];
        own->shape = graph_call(known, node->op, own->shape, operand->shape);
        own->size += operand->size;
    }
    const term_shape *first = &shapes->of[node->operands[0]];
    if (node->op == OP_ADD || node->op == OP_SUB)
        own->summands = first->uses == 1 && first->summands > 0 ? first->summands + 1 : 2;
}

static void set_apart(term_shape *own, graph *known, term a)
{
    if (own->summands >= LONG_SUM || own->size > LARGEST_REPEATED ||
        (own->uses >= WIDELY_USED && own->size > TRIVIAL)) {
        own->shape = graph_leaf(known, OP_STATE, a);
        own->size = 1;
    }
}

void kernel_shapes_init(kernel_shapes *shapes, const graph *g, kernel_outputs outputs,
                        held_terms *held)
{
    *shapes = (kernel_shapes){g, held, outputs.names,
                              memory_new((size_t)g->count, sizeof(term_shape)), 0};
    count_uses(shapes, outputs);
    graph known;
    graph_init(&known);
    for (term a = 0; a < g->count; a++) {
        if (shapes->of[a].uses > 0) {
            find_shape(shapes, &known, a);
            set_apart(&shapes->of[a], &known, a);
        }
    }
    graph_clear(&known);
}

void kernel_shapes_store(kernel_shapes *shapes, const bool *is_stored)
{
    graph known;
    graph_init(&known);
    for (term a = 0; a < shapes->g->count; a++) {
        term_shape *own = &shapes->of[a];
        if (own->uses == 0)
            continue;
        find_shape(shapes, &known, a);
        own->definition = own->shape;
        own->size = 1;
        own->is_stored = is_stored[a] && !term_is_leaf(shapes, a);
        if (own->is_stored)
            own->shape = graph_leaf(&known, OP_STATE, 0);
    }
    graph_clear(&known);
}

void kernel_shapes_clear(kernel_shapes *shapes)
{
    free(shapes->of);
}
