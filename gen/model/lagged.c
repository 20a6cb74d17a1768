#include "model/lagged.h"

#include <stdlib.h>

#include "base/memory.h"
#include "model/evaluate.h"

static bool check(const graph *g, term kernel, term state, term lag, position at, fault *why)
{
    if (g->nodes[state].op != OP_STATE)
        return FAIL_AT(why, at, "only a state has past values, as in %s",
                       kernel == NO_TERM ? "delay(x, 1)" : "memory(exp(s - t), x, 1)");
    if (kernel != NO_TERM && (g->nodes[lag].uses_state || g->nodes[lag].uses_time))
        return FAIL_AT(why, at,
                       "the lag of a memory integral must be constant, since it also "
                       "says where the integral starts");
    if (fmpq_sgn(g->nodes[lag].value) < 0)
        return FAIL_AT(why, at, "this lag is negative, so it would look into the future");
    return kernel == NO_TERM || !g->nodes[kernel].uses_state ||
           FAIL_AT(why, at, "a kernel may depend on t, s and the parameters, but not on a state");
}

term lagged_term(model *m, term kernel, term state, term lag, position at, fault *why)
{
    if (!check(&m->graph, kernel, state, lag, at, why))
        return NO_TERM;
    if (kernel == NO_TERM && lag == TERM_ZERO)
        return state;
    const lagged_value wanted = {(size_t)m->graph.nodes[state].index, lag, kernel, at};
    size_t index = 0;
    while (index < m->lagged_count &&
           (m->lagged[index].state != wanted.state || m->lagged[index].lag != lag ||
            m->lagged[index].kernel != kernel))
        index++;
    if (index == MODEL_MAX_LAGGED) {
        fault_record(why, at, "the model is past the limit of %d delay and memory terms",
                     MODEL_MAX_LAGGED);
        return NO_TERM;
    }
    if (index == m->lagged_count)
        *APPEND(m->lagged, m->lagged_count) = wanted;
    return graph_leaf(&m->graph, OP_LAGGED, (int)index);
}

bool lagged_varies(const model *m, size_t index)
{
    const graph_node *lag = &m->graph.nodes[m->lagged[index].lag];
    return lag->uses_state || lag->uses_time;
}

const lagged_value *lagged_first_varying(const model *m)
{
    for (size_t i = 0; i < m->lagged_count; i++)
        if (lagged_varies(m, i))
            return &m->lagged[i];
    return NULL;
}

/* Each round goes one level deeper into the lags. */
bool *lagged_read_by(const model *m, const term *roots, size_t count)
{
    const graph *g = &m->graph;
    bool *is_read = memory_new(m->lagged_count + 1, sizeof *is_read);
    term_list round = {memory_copy(roots, count, sizeof *roots), count};
    while (round.count > 0) {
        bool *needed = graph_reachable(g, round.terms, round.count);
        free(round.terms);
        round = (term_list){0};
        for (term a = 0; a < g->count; a++) {
            const size_t index = (size_t)g->nodes[a].index;
            if (needed[a] && g->nodes[a].op == OP_LAGGED && index < m->lagged_count &&
                !is_read[index]) {
                is_read[index] = true;
                term_list_add(&round, m->lagged[index].lag);
            }
        }
        free(needed);
    }
    free(round.terms);
    return is_read;
}

typedef struct {
    term *terms;
    size_t count;
} term_span;

/* Every list of terms that may read a past value. Caller frees. */
static term_span *readers_of(model *m, size_t *count)
{
    *count = 2 + 2 * m->event_count;
    term_span *spans = memory_new(*count, sizeof *spans);
    spans[0] = (term_span){m->rates.terms, m->rates.count};
    spans[1] = (term_span){m->auxiliaries.terms, m->auxiliaries.count};
    for (size_t e = 0; e < m->event_count; e++) {
        spans[2 + 2 * e] = (term_span){&m->events[e].condition, 1};
        spans[3 + 2 * e] = (term_span){m->events[e].values, m->events[e].count};
    }
    return spans;
}

static term_list joined(const term_span *spans, size_t count)
{
    term_list all = {0};
    for (size_t k = 0; k < count; k++)
        for (size_t i = 0; i < spans[k].count; i++)
            term_list_add(&all, spans[k].terms[i]);
    return all;
}

bool *lagged_in_use(model *m)
{
    size_t count = 0;
    term_span *spans = readers_of(m, &count);
    const term_list all = joined(spans, count);
    bool *is_read = lagged_read_by(m, all.terms, all.count);
    free(all.terms);
    free(spans);
    return is_read;
}

void lagged_replace(graph *g, term *terms, size_t count, const term *by, size_t known)
{
    term *replacement = graph_no_replacements(g);
    for (term a = 0; a < g->count; a++)
        if (g->nodes[a].op == OP_LAGGED && (size_t)g->nodes[a].index < known)
            replacement[a] = by[g->nodes[a].index];
    graph_substitute(g, terms, count, replacement);
    free(replacement);
}

void lagged_replace_all(model *m, const term *by, size_t known)
{
    size_t count = 0;
    term_span *spans = readers_of(m, &count);
    const term_list all = joined(spans, count);
    lagged_replace(&m->graph, all.terms, all.count, by, known);
    for (size_t k = 0, i = 0, next = 0; next < all.count; next++, i++) {
        for (; i == spans[k].count; k++)
            i = 0;
        spans[k].terms[i] = all.terms[next];
    }
    free(all.terms);
    free(spans);
}

void lagged_allow_zero(model *m)
{
    graph *g = &m->graph;
    term *read_now = memory_new(m->lagged_count + 1, sizeof *read_now);
    for (size_t i = 0; i < m->lagged_count; i++) {
        const lagged_value *past = &m->lagged[i];
        const term is_zero = graph_call(g, OP_STEP, graph_neg(g, past->lag), NO_TERM);
        const term present = graph_leaf(g, OP_STATE, (int)past->state);
        read_now[i] = past->kernel != NO_TERM
                          ? NO_TERM
                          : graph_select(g, is_zero, present, graph_leaf(g, OP_LAGGED, (int)i));
    }
    lagged_replace(g, m->rates.terms, m->rates.count, read_now, m->lagged_count);
    lagged_replace(g, m->auxiliaries.terms, m->auxiliaries.count, read_now, m->lagged_count);
    free(read_now);
}
