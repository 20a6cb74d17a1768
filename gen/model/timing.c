#include "model/timing.h"

#include <stdlib.h>

#include "base/memory.h"
#include "model/evaluate.h"

static bool is_switch(const graph_node *node)
{
    return node->op == OP_STEP || node->op == OP_FLOOR;
}

static bool is_constant(const graph *g, term a)
{
    return !g->nodes[a].uses_time && !g->nodes[a].uses_state;
}

term cancelling_sum(graph *g, term a, term b)
{
    return a == graph_neg(g, b) ? TERM_ZERO : graph_add(g, a, b);
}

static term drift_of(graph *g, term a, const term *drifts)
{
    const graph_node node = g->nodes[a];
    term d[3] = {TERM_ZERO, TERM_ZERO, TERM_ZERO};
    for (int k = 0; k < 3 && node.operands[k] != NO_TERM; k++)
        if ((d[k] = drifts[node.operands[k]]) == NO_TERM)
            return NO_TERM;
    if (d[0] == TERM_ZERO && d[1] == TERM_ZERO && d[2] == TERM_ZERO)
        return TERM_ZERO;
    if (node.op == OP_NEG)
        return graph_neg(g, d[0]);
    if (node.op == OP_ADD || node.op == OP_SUB)
        return cancelling_sum(g, d[0], node.op == OP_ADD ? d[1] : graph_neg(g, d[1]));
    if (node.op == OP_MUL && is_constant(g, node.operands[0]))
        return graph_mul(g, node.operands[0], d[1]);
    if ((node.op == OP_MUL || node.op == OP_DIV) && is_constant(g, node.operands[1]))
        return (node.op == OP_MUL ? graph_mul : graph_div)(g, d[0], node.operands[1]);
    return NO_TERM;
}

typedef struct {
    bool moves_t, moves_s, holds_switches;
} motion;

/* For each node under the roots, the constant rate at which it changes under the motion, or
 * NO_TERM if it has none. Caller frees. */
static term *find_drifts(graph *g, const term *roots, size_t count, motion how)
{
    const term nodes = g->count;
    bool *needed = graph_reachable(g, roots, count);
    term *drifts = graph_no_replacements(g);
    for (term a = 0; a < nodes; a++) {
        const operation op = g->nodes[a].op;
        if (!needed[a] || g->nodes[a].uses_state)
            continue;
        if (op == OP_TIME || op == OP_PAST_TIME)
            drifts[a] = (op == OP_TIME ? how.moves_t : how.moves_s) ? TERM_ONE : TERM_ZERO;
        else if (how.holds_switches && is_switch(&g->nodes[a]))
            drifts[a] = TERM_ZERO;
        else
            drifts[a] = drift_of(g, a, drifts);
    }
    free(needed);
    return drifts;
}

term *timing_slopes(graph *g, term root, operation leaf)
{
    return find_drifts(g, &root, 1, (motion){leaf == OP_TIME, leaf == OP_PAST_TIME, false});
}

bool timing_is_convolution(graph *g, term kernel)
{
    term *drifts = find_drifts(g, &kernel, 1, (motion){true, true, false});
    const bool is_still = drifts[kernel] == TERM_ZERO;
    free(drifts);
    return is_still;
}

void timing_add_switches(term_list *switches, const graph *g, const term *roots, size_t count)
{
    bool *needed = graph_reachable(g, roots, count);
    for (term a = 0; a < g->count; a++)
        if (needed[a] && is_switch(&g->nodes[a]) && !is_constant(g, a))
            term_list_add(switches, a);
    free(needed);
}

/* The slope of a function that is linear in one of t, s and t - s; otherwise NO_TERM. */
static term single_slope(graph *g, term by_t, term by_s)
{
    if (by_t == NO_TERM || by_s == NO_TERM)
        return NO_TERM;
    if (by_t == TERM_ZERO)
        return by_s;
    return by_s == TERM_ZERO || by_s == graph_neg(g, by_t) ? by_t : NO_TERM;
}

bool timing_add_marks(term_list *marks, graph *g, const term_list *switches, bool guess)
{
    const term s = graph_leaf(g, OP_PAST_TIME, 0);
    term *by_t = find_drifts(g, switches->terms, switches->count, (motion){true, false, guess});
    term *by_s = find_drifts(g, switches->terms, switches->count, (motion){false, true, guess});
    bool all = true;
    for (size_t i = 0; i < switches->count; i++) {
        const graph_node node = g->nodes[switches->terms[i]];
        const term x = node.operands[0], slope = single_slope(g, by_t[x], by_s[x]);
        all &= slope != NO_TERM;
        if (slope == NO_TERM || slope == TERM_ZERO)
            continue;
        term_list_add(marks, graph_div(g, x, slope));
        if (node.op == OP_FLOOR)
            term_list_add(marks, graph_div(g, TERM_ONE, slope));
    }
    free(by_t);
    free(by_s);
    graph_replace(g, marks->terms, marks->count, s, TERM_TIME);
    return all;
}

/* A grid that resolves a sine or cosine sees each change of its sign. */
static bool is_plain_wave(const graph *g, term a)
{
    const graph_node *node = &g->nodes[a];
    if (node->op == OP_NEG || (node->op == OP_MUL && is_constant(g, node->operands[0])))
        return is_plain_wave(g, node->operands[node->op == OP_MUL]);
    return node->op == OP_SIN || node->op == OP_COS;
}

bool timing_may_hide_switch(const graph *original, const term *roots, size_t count)
{
    graph g;
    graph_init_copy(&g, original);
    term_list all = {0}, timed = {0}, marks = {0};
    timing_add_switches(&all, &g, roots, count);
    for (size_t i = 0; i < all.count; i++) {
        const graph_node *node = &g.nodes[all.terms[i]];
        if (!node->uses_state && !is_plain_wave(&g, node->operands[0]))
            term_list_add(&timed, all.terms[i]);
    }
    const bool are_known = timing_add_marks(&marks, &g, &timed, true);
    free(all.terms);
    free(timed.terms);
    free(marks.terms);
    graph_clear(&g);
    return !are_known;
}

void timing_detach_switches(graph *g, term *terms, size_t count)
{
    term_list found = {0};
    timing_add_switches(&found, g, terms, count);
    term *detached = memory_new(found.count + 1, sizeof *detached);
    for (size_t i = 0; i < found.count; i++)
        detached[i] = g->nodes[found.terms[i]].uses_state ? NO_TERM : found.terms[i];
    graph_replace(g, detached, found.count, TERM_TIME, graph_leaf(g, OP_PAST_TIME, 0));
    term *replacement = graph_no_replacements(g);
    for (size_t i = 0; i < found.count; i++)
        replacement[found.terms[i]] = detached[i];
    graph_substitute(g, terms, count, replacement);
    free(replacement);
    free(detached);
    free(found.terms);
}
