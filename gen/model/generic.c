#include "model/generic.h"

#include <stdint.h>
#include <stdlib.h>

#include "model/jacobian.h"

enum { MAX_BITS = 2000 };

/* 40 scrambled bits, the same on every machine. */
static void set_arbitrary(fmpq_t value, term a)
{
    uint64_t bits = (uint64_t)a + 1;
    for (int round = 0; round < 3; round++)
        bits = (bits ^ (bits >> 31)) * UINT64_C(0x9e3779b97f4a7c15);
    fmpq_set_si(value, (slong)(bits >> 44) + 1, 1);
    fmpq_mul_2exp(value, value, 20);
    fmpq_add_si(value, value, (slong)((bits >> 24) & 0xfffff));
}

static void evaluate(fmpq *values, const graph_node *node, term a)
{
    static void (*const BINARY[OP_COUNT])(fmpq *, const fmpq *, const fmpq *) = {
        [OP_ADD] = fmpq_add, [OP_SUB] = fmpq_sub, [OP_MUL] = fmpq_mul, [OP_DIV] = fmpq_div};
    const term *x = node->operands;
    if (node->op == OP_NUMBER) {
        fmpq_set(values + a, node->value);
        return;
    }
    if (node->op == OP_NEG) {
        fmpq_neg(values + a, values + x[0]);
    } else if (node->op == OP_SELECT) {
        fmpq_sub(values + a, values + x[1], values + x[2]);
        fmpq_mul(values + a, values + a, values + x[0]);
        fmpq_add(values + a, values + a, values + x[2]);
    } else if (BINARY[node->op] != NULL && (node->op != OP_DIV || !fmpq_is_zero(values + x[1]))) {
        BINARY[node->op](values + a, values + x[0], values + x[1]);
    } else {
        set_arbitrary(values + a, a);
    }
    if (fmpq_height_bits(values + a) > MAX_BITS)
        set_arbitrary(values + a, a);
}

bool generic_jacobian(fmpq_mat_t jacobian, graph *g, const term *terms, fault *why)
{
    sparse_terms slopes;
    const bool ok = jacobian_init(&slopes, g, terms, (size_t)fmpq_mat_nrows(jacobian), why);
    bool *needed = graph_reachable(g, slopes.terms, slopes.count);
    fmpq *values = _fmpq_vec_init(g->count);
    for (term a = 0; ok && a < g->count; a++)
        if (needed[a])
            evaluate(values, &g->nodes[a], a);
    for (size_t e = 0; e < slopes.count; e++)
        fmpq_set(fmpq_mat_entry(jacobian, (slong)slopes.rows[e], (slong)slopes.columns[e]),
                 values + slopes.terms[e]);
    _fmpq_vec_clear(values, g->count);
    free(needed);
    sparse_terms_clear(&slopes);
    return ok;
}
