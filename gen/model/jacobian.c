#include "model/jacobian.h"

#include <stdint.h>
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
    case OP_EXPREL:
    case OP_SINC:
        return graph_mul(g, graph_call(g, op, a, graph_add(g, b, TERM_ONE)), d[0]);
    case OP_ATAN2: {
        const term turn = combine(g, b, d[0], graph_neg(g, a), d[1]);
        return graph_div(g, turn, combine(g, a, a, b, b));
    }
    default:
        return graph_mul(g, function_slope(g, op, a, value), d[0]);
    }
}

term partial_derivative(graph *g, term value, int k)
{
    term d[3] = {TERM_ZERO, TERM_ZERO, TERM_ZERO};
    d[k] = TERM_ONE;
    return differentiate(g, value, d);
}

/* The derivatives of node a that are not zero are entries first[a] up to first[a + 1] of `all`. */
typedef struct {
    sparse_terms all;
    size_t *first;
} gradients;

/* Merges the gradients of a node's operands, state by state. */
static void add_gradient(gradients *known, graph *g, term a)
{
    size_t next[3] = {0, 0, 0}, end[3] = {0, 0, 0};
    for (int k = 0; k < 3 && g->nodes[a].operands[k] != NO_TERM; k++) {
        next[k] = known->first[g->nodes[a].operands[k]];
        end[k] = known->first[g->nodes[a].operands[k] + 1];
    }
    for (;;) {
        size_t state = SIZE_MAX;
        for (int k = 0; k < 3; k++)
            if (next[k] < end[k] && known->all.columns[next[k]] < state)
                state = known->all.columns[next[k]];
        if (state == SIZE_MAX)
            return;
        term d[3] = {TERM_ZERO, TERM_ZERO, TERM_ZERO};
        for (int k = 0; k < 3; k++)
            if (next[k] < end[k] && known->all.columns[next[k]] == state)
                d[k] = known->all.terms[next[k]++];
        const term slope = differentiate(g, a, d);
        if (slope != TERM_ZERO)
            sparse_terms_add(&known->all, (size_t)a, state, slope);
    }
}

static bool find_jacobian(sparse_terms *matrix, graph *g, const term *terms, size_t count,
                          bool with_past, fault *why)
{
    enum { MAX_ENTRIES = 4 * GRAPH_MAX_NODES };
    *matrix = (sparse_terms){0};
    const term nodes = g->count;
    bool *needed = graph_reachable(g, terms, count);
    gradients known = {.first = memory_new((size_t)nodes + 1, sizeof(size_t))};
    sparse_terms_add(&known.all, 0, 0, TERM_ZERO); /* no node's, but now the arrays exist */
    known.first[0] = known.all.count;
    bool ok = true;
    for (term a = 0; ok && a < nodes; a++) {
        if (g->nodes[a].op == OP_STATE)
            sparse_terms_add(&known.all, (size_t)a, (size_t)g->nodes[a].index, TERM_ONE);
        else if (g->nodes[a].op == OP_LAGGED && with_past)
            sparse_terms_add(&known.all, (size_t)a, count + (size_t)g->nodes[a].index, TERM_ONE);
        else if (needed[a] && g->nodes[a].moves)
            add_gradient(&known, g, a);
        known.first[a + 1] = known.all.count;
        ok = g->count <= GRAPH_MAX_NODES && known.all.count <= MAX_ENTRIES;
    }
    for (size_t i = 0; ok && i < count; i++) {
        for (size_t e = known.first[terms[i]]; e < known.first[terms[i] + 1]; e++)
            sparse_terms_add(matrix, i, known.all.columns[e], known.all.terms[e]);
        ok = matrix->count <= GRAPH_MAX_NODES;
    }
    sparse_terms_clear(&known.all);
    free(known.first);
    free(needed);
    return ok || FAIL(why, "with its Jacobian, the model is past the limit of %d operations",
                      GRAPH_MAX_NODES);
}

bool jacobian_init(sparse_terms *matrix, graph *g, const term *terms, size_t count, fault *why)
{
    return find_jacobian(matrix, g, terms, count, false, why);
}

bool jacobian_with_past(sparse_terms *matrix, graph *g, const term *terms, size_t count, fault *why)
{
    return find_jacobian(matrix, g, terms, count, true, why);
}

term *time_derivatives(graph *g, const term *terms, size_t count)
{
    const term nodes = g->count;
    bool *needed = graph_reachable(g, terms, count);
    term *slopes = memory_new((size_t)nodes, sizeof *slopes);
    for (term a = 0; a < nodes; a++) {
        term d[3] = {TERM_ZERO, TERM_ZERO, TERM_ZERO};
        for (int k = 0; k < 3 && g->nodes[a].operands[k] != NO_TERM; k++)
            d[k] = slopes[g->nodes[a].operands[k]];
        const bool varies = d[0] != TERM_ZERO || d[1] != TERM_ZERO || d[2] != TERM_ZERO;
        if (needed[a] && g->nodes[a].moves && varies)
            slopes[a] = differentiate(g, a, d);
        else
            slopes[a] = a == TERM_TIME ? TERM_ONE : TERM_ZERO;
    }
    term *results = memory_new(count, sizeof *results);
    for (size_t i = 0; i < count; i++)
        results[i] = slopes[terms[i]];
    free(slopes);
    free(needed);
    return results;
}
