#include "model/lost.h"

#include <stdlib.h>

#include "base/memory.h"

enum { MOST_NODES = 4000 };

typedef struct {
    int uses, additions;
    term lost;
} sum_note;

/* The exact sum less the rounded one, by Knuth's two-sum. */
static term rounding_of(graph *g, term sum)
{
    const term a = g->nodes[sum].operands[0], second = g->nodes[sum].operands[1];
    const term b = g->nodes[sum].op == OP_SUB ? graph_neg(g, second) : second;
    const term kept = graph_sub(g, sum, a);
    return graph_add(g, graph_sub(g, a, graph_sub(g, sum, kept)), graph_sub(g, b, kept));
}

/* A sum that several rates share loses the same from each, which keeps their balance. */
static void note_sum(graph *g, sum_note *notes, term a)
{
    const operation op = g->nodes[a].op;
    if (notes[a].uses != 1 || (op != OP_ADD && op != OP_SUB && op != OP_NEG))
        return;
    notes[a].additions = op != OP_NEG;
    notes[a].lost = op != OP_NEG ? rounding_of(g, a) : TERM_ZERO;
    for (int k = 0; k < (op == OP_NEG ? 1 : 2); k++) {
        const sum_note part = notes[g->nodes[a].operands[k]];
        const bool is_subtracted = op == OP_NEG || (op == OP_SUB && k == 1);
        notes[a].additions += part.additions;
        notes[a].lost = (is_subtracted ? graph_sub : graph_add)(g, notes[a].lost, part.lost);
    }
}

term_list lost_rates(model *m)
{
    graph *g = &m->graph;
    term_list lost = {0};
    term last = 0;
    for (size_t i = 0; i < m->rates.count; i++)
        last = m->rates.terms[i] > last ? m->rates.terms[i] : last;
    if (last > MOST_NODES || m->has_mass || m->lagged_count > 0)
        return lost;
    bool *needed = graph_reachable(g, m->rates.terms, m->rates.count), any = false;
    sum_note *notes = memory_new((size_t)last + 1, sizeof *notes);
    for (size_t i = 0; i < m->rates.count; i++)
        notes[m->rates.terms[i]].uses++;
    for (term a = 0; a <= last; a++)
        for (int k = 0; needed[a] && k < 3 && g->nodes[a].operands[k] != NO_TERM; k++)
            notes[g->nodes[a].operands[k]].uses++;
    for (term a = 0; a <= last; a++)
        note_sum(g, notes, a);
    for (size_t i = 0; i < m->rates.count; i++) {
        const sum_note *note = &notes[m->rates.terms[i]];
        term_list_add(&lost, note->additions > 1 ? note->lost : NO_TERM);
        any = any || note->additions > 1;
    }
    lost.count = any ? lost.count : 0;
    free(notes);
    free(needed);
    return lost;
}
