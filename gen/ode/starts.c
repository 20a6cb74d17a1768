#include "ode/starts.h"

#include <stdlib.h>

#include "base/memory.h"
#include "model/builtins.h"
#include "model/evaluate.h"

/* Each substitution passes over the whole graph; this many nodes take about a second. */
enum { MAX_WORK = 200000000 };

static term start_of(model *m, size_t state, bool is_computed)
{
    if (!is_computed && graph_value(&m->graph, m->starts[state]) != NULL) {
        named_terms_add(&m->parameters, m->rates.names[state], m->starts[state]);
        m->starts[state] = graph_leaf(&m->graph, OP_PARAMETER, (int)m->parameters.count - 1);
    }
    return m->starts[state];
}

static void substitute_starts(model *m, term *terms, size_t count)
{
    graph *g = &m->graph;
    term *replacement = graph_no_replacements(g);
    for (term a = 0; a < g->count; a++)
        if (g->nodes[a].op == OP_STATE)
            replacement[a] = m->starts[g->nodes[a].index];
    graph_substitute(g, terms, count, replacement);
    free(replacement);
}

void starts_bind_parameters(model *m)
{
    graph *g = &m->graph;
    const size_t n = m->rates.count;
    term *const lists[] = {m->starts, m->histories, m->exacts};
    for (size_t l = 0; l < COUNT_OF(lists); l++) {
        const term nodes = g->count;
        bool *needed = graph_reachable(g, lists[l], n), reads_state = false;
        for (term a = 0; a < nodes; a++) {
            if (needed[a] && g->nodes[a].op == OP_STATE) {
                start_of(m, (size_t)g->nodes[a].index, false);
                reads_state = true;
            }
        }
        free(needed);
        if (reads_state)
            substitute_starts(m, lists[l], n);
    }
}

enum { HAS_PARAMETER = 1, IS_CURVED = 2 /* it is no straight line in t */ };

/* Caller frees. */
static int *describe_nodes(const graph *g)
{
    int *traits = memory_new((size_t)g->count, sizeof *traits);
    for (term a = 0; a < g->count; a++) {
        const graph_node *node = &g->nodes[a];
        int timed = 0;
        for (int k = 0; k < 3 && node->operands[k] != NO_TERM; k++) {
            traits[a] |= traits[node->operands[k]];
            timed |= g->nodes[node->operands[k]].uses_time << k;
        }
        const bool is_straight = timed == 0 || (node->op >= OP_NEG && node->op <= OP_SUB) ||
                                 (node->op == OP_MUL && timed != 3) ||
                                 (node->op == OP_DIV && timed == 1);
        traits[a] |= (node->op == OP_PARAMETER ? HAS_PARAMETER : 0) |
                     (node->uses_state || !is_straight ? IS_CURVED : 0);
    }
    return traits;
}

typedef struct {
    model *model;
    states_read *read;
    bool *is_computed; /* for each state: an event has set its initial value */
    long work;
    fault *why;
} start_builder;

/* NO_TERM on a fault. */
static term at_start(start_builder *b, term value, position at)
{
    model *m = b->model;
    if (!m->graph.nodes[value].uses_state)
        return value;
    b->work += m->graph.count;
    if (!states_read_find(b->read, &m->graph, value) || b->work > MAX_WORK) {
        fault_record(b->why, at, "the events of direction 0 are past the limit of %d operations",
                     MAX_WORK);
        return NO_TERM;
    }
    if (b->read->reads_past) {
        fault_record(b->why, at, "past values are not supported in an event of direction 0");
        return NO_TERM;
    }
    for (size_t i = 0; i < b->read->count; i++)
        start_of(m, b->read->states[i], b->is_computed[b->read->states[i]]);
    substitute_starts(m, &value, 1);
    return value;
}

static bool act_at_start(start_builder *b, const model_event *event, bool surely)
{
    model *m = b->model;
    const term sides[2] = {surely ? TERM_ZERO : at_start(b, event->condition, event->at),
                           TERM_ZERO};
    if (sides[0] == NO_TERM)
        return false;
    const term acts = operator_apply(&m->graph, SYNTAX_EQUAL, sides);
    for (size_t i = 0; i < event->count; i++) {
        const size_t state = event->states[i];
        const term value = at_start(b, event->values[i], event->at);
        if (value == NO_TERM)
            return false;
        m->starts[state] = graph_select(&m->graph, acts, value,
                                        surely ? value : start_of(m, state, b->is_computed[state]));
        b->is_computed[state] = true;
    }
    return true;
}

bool starts_apply_events(model *m, states_read *read, warning_list *differences, fault *why)
{
    bool has_any = false;
    for (size_t e = 0; e < m->event_count; e++)
        has_any |= m->events[e].direction == 0;
    if (!has_any)
        return true;
    start_builder b = {m, read, memory_new(m->rates.count, sizeof(bool)), 0, why};
    int *traits = describe_nodes(&m->graph);
    double *values = model_estimate(m, NULL, rational_to_double(m->start_time), NULL);
    size_t kept = 0;
    bool ok = true;
    for (size_t e = 0; e < m->event_count; e++) {
        const model_event event = m->events[e];
        const term condition = event.condition;
        const bool is_for_start = event.direction == 0 && m->graph.nodes[condition].uses_time &&
                                  !(traits[condition] & IS_CURVED) && values[condition] == 0;
        const bool surely = is_for_start && !(traits[condition] & HAS_PARAMETER);
        if (event.direction == 0 && !is_for_start)
            warn_at(
                differences, event.at,
                "this acts at every crossing, but in XPPAUT only where the condition is exactly "
                "0 at a step or another event moves it past 0; write global 1 or global -1");
        ok = ok && (event.direction != 0 || act_at_start(&b, &event, surely));
        if (!surely) {
            m->events[kept++] = event;
        } else {
            free(event.states);
            free(event.values);
        }
    }
    m->event_count = kept;
    free(values);
    free(traits);
    free(b.is_computed);
    return ok;
}
