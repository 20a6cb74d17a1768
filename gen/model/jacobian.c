#include "model/jacobian.h"

#include <stdlib.h>

#include "base/memory.h"

static term call(graph *g, operation op, term a)
{
    return graph_call(g, op, a, NO_TERM);
}

static term reciprocal(graph *g, term a)
{
    return graph_div(g, TERM_ONE, a);
}

static term one_minus_square(graph *g, term a)
{
    return graph_sub(g, TERM_ONE, graph_mul(g, a, a));
}

/* The derivative of value = op(x). Graph calls are sequenced by statements wherever two operands
 * both add nodes, so that the numbering does not depend on the compiler. */
static term function_slope(graph *g, operation op, term x, term value)
{
    switch (op) {
    case OP_SQRT:
        return graph_div(g, graph_fraction(g, 1, 2), value);
    case OP_CBRT: {
        const term third = graph_fraction(g, 1, 3);
        return graph_div(g, third, graph_mul(g, value, value));
    }
    case OP_EXP:
        return value;
    case OP_LOG:
        return reciprocal(g, x);
    case OP_LOG10:
        return reciprocal(g, graph_mul(g, call(g, OP_LOG, graph_fraction(g, 10, 1)), x));
    case OP_SIN:
        return call(g, OP_COS, x);
    case OP_COS:
        return graph_neg(g, call(g, OP_SIN, x));
    case OP_TAN:
        return graph_add(g, TERM_ONE, graph_mul(g, value, value));
    case OP_ASIN:
        return reciprocal(g, call(g, OP_SQRT, one_minus_square(g, x)));
    case OP_ACOS:
        return graph_neg(g, function_slope(g, OP_ASIN, x, value));
    case OP_ATAN:
        return reciprocal(g, graph_add(g, TERM_ONE, graph_mul(g, x, x)));
    case OP_SINH:
        return call(g, OP_COSH, x);
    case OP_COSH:
        return call(g, OP_SINH, x);
    case OP_TANH:
        return one_minus_square(g, value);
    default: { /* erf */
        const term root = call(g, OP_SQRT, graph_leaf(g, OP_PI, 0));
        const term peak = graph_div(g, graph_fraction(g, 2, 1), root);
        return graph_mul(g, peak, call(g, OP_EXP, graph_neg(g, graph_mul(g, x, x))));
    }
    }
}

/* a da + b db */
static term combine(graph *g, term a, term da, term b, term db)
{
    const term first = graph_mul(g, a, da);
    return graph_add(g, first, graph_mul(g, b, db));
}

/* The derivative of a node whose operands have the derivatives d, not all zero. */
static term differentiate(graph *g, term value, const term *d)
{
    const operation op = g->nodes[value].op;
    const term a = g->nodes[value].operands[0], b = g->nodes[value].operands[1];
    switch (op) {
    case OP_NEG:
        return graph_neg(g, d[0]);
    case OP_ADD:
        return graph_add(g, d[0], d[1]);
    case OP_SUB:
        return graph_sub(g, d[0], d[1]);
    case OP_MUL:
        return combine(g, b, d[0], a, d[1]);
    case OP_DIV:
        return graph_div(g, graph_sub(g, d[0], graph_mul(g, value, d[1])), b);
    case OP_SELECT:
        return graph_select(g, a, d[1], d[2]);
    case OP_POW: {
        const term by_base = graph_mul(g, b, graph_pow(g, a, graph_sub(g, b, TERM_ONE)));
        return combine(g, by_base, d[0], graph_mul(g, value, call(g, OP_LOG, a)), d[1]);
    }
    case OP_ATAN2: {
        const term turn = combine(g, b, d[0], graph_neg(g, a), d[1]);
        return graph_div(g, turn, combine(g, a, a, b, b));
    }
    default:
        return graph_mul(g, function_slope(g, op, a, value), d[0]);
    }
}

static void differentiate_all(term *slopes, graph *g, const bool *needed, term count, int state)
{
    for (term a = 0; a < count; a++) {
        const graph_node *node = &g->nodes[a];
        slopes[a] = node->op == OP_STATE && node->index == state ? TERM_ONE : TERM_ZERO;
        if (!needed[a] || !node->moves)
            continue;
        term d[3] = {TERM_ZERO, TERM_ZERO, TERM_ZERO};
        for (int k = 0; k < 3 && node->operands[k] != NO_TERM; k++)
            d[k] = slopes[node->operands[k]];
        if (d[0] != TERM_ZERO || d[1] != TERM_ZERO || d[2] != TERM_ZERO)
            slopes[a] = differentiate(g, a, d);
    }
}

static void add_entry(jacobian *matrix, size_t row, size_t column, term value)
{
    size_t rows = matrix->count, columns = matrix->count;
    *APPEND(matrix->rows, rows) = row;
    *APPEND(matrix->columns, columns) = column;
    *APPEND(matrix->terms, matrix->count) = value;
}

bool jacobian_init(jacobian *matrix, model *m, fault *why)
{
    *matrix = (jacobian){0};
    const term count = m->graph.count;
    bool *needed = graph_reachable(&m->graph, m->rates.terms, m->rates.count);
    term *slopes = memory_new((size_t)count, sizeof *slopes);
    bool ok = true;
    for (size_t j = 0; ok && j < m->rates.count; j++) {
        differentiate_all(slopes, &m->graph, needed, count, (int)j);
        for (size_t i = 0; i < m->rates.count; i++)
            if (slopes[m->rates.terms[i]] != TERM_ZERO)
                add_entry(matrix, i, j, slopes[m->rates.terms[i]]);
        if ((size_t)m->graph.count + matrix->count > GRAPH_MAX_NODES)
            ok = FAIL(why, "with its Jacobian, the model is past the limit of %d operations",
                      GRAPH_MAX_NODES);
    }
    if (matrix->count == 0) /* C has no empty arrays */
        add_entry(matrix, 0, 0, TERM_ZERO);
    free(slopes);
    free(needed);
    return ok;
}

void jacobian_clear(jacobian *matrix)
{
    free(matrix->terms);
    free(matrix->rows);
    free(matrix->columns);
}
