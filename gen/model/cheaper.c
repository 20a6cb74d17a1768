#include "model/cheaper.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "model/evaluate.h"

/* Beyond this, the products would lose several bits. */
enum { MOST_HALVES = 7 };

/* A power such as gravity's r^(-3/2), by a square root; or NO_TERM. */
static term power_by_root(graph *g, term a)
{
    const graph_node node = g->nodes[a];
    const fmpq *exponent =
        node.op == OP_POW && node.moves ? graph_value(g, node.operands[1]) : NULL;
    if (exponent == NULL || !fmpz_equal_si(fmpq_denref(exponent), 2) ||
        fabs(fmpz_get_d(fmpq_numref(exponent))) > MOST_HALVES)
        return NO_TERM;
    const slong halves = fmpz_get_si(fmpq_numref(exponent));
    const term base = node.operands[0], root = graph_call(g, OP_SQRT, base, NO_TERM);
    const term whole = graph_pow(g, base, graph_fraction(g, FLINT_ABS(halves) / 2, 1));
    const term power = graph_mul(g, whole, root);
    return halves > 0 ? power : graph_div(g, TERM_ONE, power);
}

static void take_roots(graph *g, term *terms, size_t count)
{
    const term nodes = g->count;
    bool *used = graph_reachable(g, terms, count), found = false;
    term *roots = graph_no_replacements(g);
    for (term a = 0; a < nodes; a++) {
        roots[a] = used[a] ? power_by_root(g, a) : NO_TERM;
        found |= roots[a] != NO_TERM;
    }
    if (found) {
        term *replacement = graph_no_replacements(g); /* the graph has grown */
        graph_substitute(g, terms, count,
                         memcpy(replacement, roots, (size_t)nodes * sizeof *roots));
        free(replacement);
    }
    free(roots);
    free(used);
}

/* A division takes several times as long as a product. Where it is the last operation, the
 * reciprocal's rounding cannot be magnified. */
static term without_last_division(graph *g, term a)
{
    if (a == NO_TERM || !g->nodes[a].moves)
        return a;
    if (g->nodes[a].op == OP_NEG)
        return graph_neg(g, without_last_division(g, g->nodes[a].operands[0]));
    if (g->nodes[a].op != OP_DIV)
        return a;
    const term dividend = g->nodes[a].operands[0], divisor = g->nodes[a].operands[1];
    return g->nodes[divisor].moves ? a : graph_mul(g, dividend, graph_div(g, TERM_ONE, divisor));
}

term *cheaper_terms(graph *g, const term *terms, size_t count, bool takes_roots)
{
    term *cheaper = memory_new(count, sizeof *cheaper);
    for (size_t i = 0; i < count; i++)
        cheaper[i] = without_last_division(g, terms[i]);
    if (takes_roots)
        take_roots(g, cheaper, count);
    return cheaper;
}
