#include "model/arc_length.h"

#include <stdlib.h>

#include "base/memory.h"
#include "model/evaluate.h"
#include "model/mass.h"

static void replace_time(graph *g, term *terms, size_t count, term clock)
{
    term *replacement = graph_no_replacements(g);
    replacement[TERM_TIME] = clock;
    graph_substitute(g, terms, count, replacement);
    free(replacement);
}

static term *extended(term *terms, size_t count, term last)
{
    terms = memory_resize(terms, count + 1, sizeof *terms);
    terms[count] = last;
    return terms;
}

bool model_to_arc_length(model *m, fault *why)
{
    if (m->lagged_count > 0)
        return FAIL_AT(why, m->lagged->at, "--arc-length cannot take delays or memory");
    if (!mass_divide(m, "--arc-length", why))
        return false;
    graph *g = &m->graph;
    const size_t n = m->rates.count;
    const term clock = graph_leaf(g, OP_STATE, (int)n);
    replace_time(g, m->rates.terms, n, clock);
    for (size_t e = 0; e < m->event_count; e++) {
        model_event *event = &m->events[e];
        replace_time(g, &event->condition, 1, clock);
        replace_time(g, event->values, event->count, clock);
    }
    term squares = TERM_ONE;
    for (size_t i = 0; i < n; i++)
        squares = graph_add(g, squares, graph_mul(g, m->rates.terms[i], m->rates.terms[i]));
    const term speed = graph_call(g, OP_SQRT, squares, NO_TERM);
    named_terms_add(&m->rates, "t", TERM_ONE);
    for (size_t i = 0; i <= n; i++)
        m->rates.terms[i] = graph_div(g, m->rates.terms[i], speed);
    m->has_clock = true;
    m->equations_at = memory_resize(m->equations_at, n + 1, sizeof *m->equations_at);
    m->equations_at[n] = m->equations_at[n - 1];
    m->starts = extended(m->starts, n, TERM_TIME);
    m->exacts = extended(m->exacts, n, NO_TERM);
    m->histories = extended(m->histories, n, NO_TERM);
    return true;
}
