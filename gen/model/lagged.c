#include "model/lagged.h"

#include <stdlib.h>

#include "base/memory.h"
#include "model/evaluate.h"

static bool check(const graph *g, term kernel, term state, term lag, position at, fault *why)
{
    if (g->nodes[state].op != OP_STATE)
        return FAIL_AT(why, at, "only a state has past values, as in %s",
                       kernel == NO_TERM ? "delay(x, 1)" : "memory(exp(s - t), x, 1)");
    if (g->nodes[lag].uses_state || g->nodes[lag].uses_time)
        return FAIL_AT(why, at, "a %s-dependent lag is not supported; a lag must be constant",
                       g->nodes[lag].uses_state ? "state" : "time");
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

/* `by` has an entry for each lagged value, or NO_TERM. */
static void replace_lagged(graph *g, named_terms *list, const term *by)
{
    term *replacement = graph_no_replacements(g);
    for (term a = 0; a < g->count; a++)
        if (g->nodes[a].op == OP_LAGGED)
            replacement[a] = by[g->nodes[a].index];
    graph_substitute(g, list->terms, list->count, replacement);
    free(replacement);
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
    replace_lagged(g, &m->rates, read_now);
    replace_lagged(g, &m->auxiliaries, read_now);
    free(read_now);
}
