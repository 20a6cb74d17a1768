#include "model/summands.h"

#include <stdlib.h>

#include "base/memory.h"

/* Hands a node's factor on to its operands. False if the node is an atom. */
static bool distribute(fmpq *factors, const graph *g, term a)
{
    const operation op = g->nodes[a].op;
    const term x = g->nodes[a].operands[0], y = g->nodes[a].operands[1];
    if (op == OP_NUMBER && a != TERM_ONE) {
        fmpq_addmul(factors + TERM_ONE, factors + a, graph_value(g, a));
    } else if (op == OP_NEG) {
        fmpq_sub(factors + x, factors + x, factors + a);
    } else if (op == OP_ADD || op == OP_SUB) {
        fmpq_add(factors + x, factors + x, factors + a);
        (op == OP_ADD ? fmpq_add : fmpq_sub)(factors + y, factors + y, factors + a);
    } else if (op == OP_MUL && graph_value(g, x) != NULL) {
        fmpq_addmul(factors + y, factors + a, graph_value(g, x));
    } else if (op == OP_MUL && graph_value(g, y) != NULL) {
        fmpq_addmul(factors + x, factors + a, graph_value(g, y));
    } else if (op == OP_DIV && y != TERM_ZERO && graph_value(g, y) != NULL) {
        fmpq_div(factors + a, factors + a, graph_value(g, y));
        fmpq_add(factors + x, factors + x, factors + a);
    } else {
        return false;
    }
    return true;
}

void summands_init(summands *sum, const graph *g, term root)
{
    const term last = FLINT_MAX(root, TERM_ONE);
    fmpq *factors = _fmpq_vec_init(last + 1);
    fmpq_one(factors + root);
    for (term a = last; a > TERM_ONE; a--)
        if (!fmpq_is_zero(factors + a) && distribute(factors, g, a))
            fmpq_zero(factors + a);
    *sum = (summands){0};
    for (term a = TERM_ONE; a <= last; a++) {
        if (fmpq_is_zero(factors + a))
            continue;
        summand *item = APPEND(sum->items, sum->count);
        item->atom = a;
        fmpq_init(item->factor);
        fmpq_set(item->factor, factors + a);
    }
    _fmpq_vec_clear(factors, last + 1);
}

void summands_clear(summands *sum)
{
    for (size_t i = 0; i < sum->count; i++)
        fmpq_clear(sum->items[i].factor);
    free(sum->items);
}
