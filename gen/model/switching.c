#include "model/switching.h"

#include <stdlib.h>

#include "base/memory.h"

enum { ON_TIME = 1, ON_STATE = 2, SIGNED = 4, DIVIDES = 8 };

/* False only if the node cannot be negative. `operands` joins the traits of its operands. */
static bool is_signed(const graph_node *node, int operands)
{
    if (node->op == OP_NUMBER)
        return fmpq_sgn(node->value) < 0;
    if (node->op == OP_MUL && node->operands[0] == node->operands[1])
        return false;
    if (node->op == OP_ADD || node->op == OP_MUL || node->op == OP_DIV)
        return (operands & SIGNED) != 0;
    return node->op != OP_EXP && node->op != OP_EXPREL && node->op != OP_COSH &&
           node->op != OP_SQRT && node->op != OP_PI;
}

/* What each node moves with between switches, and whether it may be negative. Caller frees. */
static int *describe_nodes(const model *m)
{
    const graph *g = &m->graph;
    int *traits = memory_new((size_t)g->count, sizeof *traits);
    for (term a = 0; a < g->count; a++) {
        const graph_node *node = &g->nodes[a];
        int operands = 0;
        for (int k = 0; k < 3 && node->operands[k] != NO_TERM; k++)
            operands |= traits[node->operands[k]];
        if (node->op == OP_TIME ||
            (node->op == OP_STATE && m->has_clock && (size_t)node->index + 1 == m->rates.count))
            traits[a] = ON_TIME;
        else if (node->moves)
            traits[a] = node->operands[0] == NO_TERM ? ON_STATE : operands & (ON_TIME | ON_STATE);
        traits[a] |= is_signed(node, operands) ? SIGNED : 0;
    }
    return traits;
}

/* Whether the node vanishes only where an operand does. If so, the mark passes to them, so that a
 * square is watched through its root, which changes sign. */
static bool passes_mark(const graph_node *node, int *traits)
{
    const bool is_product = node->op == OP_MUL;
    if (!is_product && node->op != OP_NEG && node->op != OP_DIV && node->op != OP_POW &&
        node->op != OP_SQRT && node->op != OP_CBRT)
        return false;
    for (int k = 0; k <= is_product; k++)
        traits[node->operands[k]] |= DIVIDES;
    return true;
}

/* A step may leap a pole in t unawares, so each such divisor gets a branch for the driver to stop
 * at. Those that involve a state are left out: most are removable, and 0/0 where they vanish. */
term_list divisor_branches(model *m)
{
    graph *g = &m->graph;
    bool *needed = graph_reachable(g, m->rates.terms, m->rates.count);
    int *traits = describe_nodes(m);
    term_list branches = {0};
    for (term a = g->count - 1; a >= 0; a--) {
        const graph_node node = g->nodes[a];
        if (!needed[a])
            continue;
        if (node.op == OP_DIV || (node.op == OP_POW && traits[node.operands[1]] & SIGNED))
            traits[node.operands[node.op == OP_DIV]] |= DIVIDES;
        if (node.op == OP_TAN && (traits[a] & (ON_TIME | ON_STATE)) == ON_TIME) {
            const term cosine = graph_call(g, OP_COS, node.operands[0], NO_TERM);
            term_list_add(&branches, graph_call(g, OP_STEP, cosine, NO_TERM));
        }
        if (traits[a] & DIVIDES && !passes_mark(&node, traits) &&
            traits[a] == (DIVIDES | SIGNED | ON_TIME))
            term_list_add(&branches, graph_call(g, OP_STEP, a, NO_TERM));
    }
    free(traits);
    free(needed);
    return branches;
}

term_list switching_functions(model *m, term_list divisors)
{
    graph *g = &m->graph;
    term_list roots = {0}, functions = {0};
    for (size_t i = 0; i < divisors.count + m->rates.count; i++)
        term_list_add(&roots,
                      i < divisors.count ? divisors.terms[i] : m->rates.terms[i - divisors.count]);
    for (size_t i = 0; i < m->lagged_count; i++)
        term_list_add(&roots, m->lagged[i].lag);
    const term nodes = g->count;
    bool *needed = graph_reachable(g, roots.terms, roots.count);
    for (term branch = 0; branch < nodes; branch++) {
        const operation op = g->nodes[branch].op;
        const term x = g->nodes[branch].operands[0];
        if (!needed[branch] || (op != OP_STEP && op != OP_FLOOR) || !g->nodes[x].moves)
            continue;
        if (op == OP_STEP) {
            term_list_add(&functions, graph_select(g, branch, x, graph_neg(g, x)));
        } else {
            term_list_add(&functions, graph_sub(g, x, branch));
            term_list_add(&functions, graph_sub(g, graph_add(g, branch, TERM_ONE), x));
        }
    }
    free(needed);
    free(roots.terms);
    return functions;
}
