#include "model/system.h"

#include <stdlib.h>

#include "base/memory.h"
#include "model/history.h"
#include "model/memory_states.h"
#include "model/removable.h"
#include "model/switching.h"

static named_terms copy_named(named_terms list)
{
    return (named_terms){memory_copy(list.names, list.count, sizeof *list.names),
                         memory_copy(list.terms, list.count, sizeof *list.terms), list.count};
}

/* What no pass rewrites stays shared with the original. */
void system_init(model_system *system, const model *m)
{
    const size_t states = m->rates.count;
    *system = (model_system){.model = *m};
    model *own = &system->model;
    graph_init_copy(&own->graph, &m->graph);
    own->rates = copy_named(m->rates);
    own->auxiliaries = copy_named(m->auxiliaries);
    own->equations_at = memory_copy(m->equations_at, states, sizeof *m->equations_at);
    own->starts = memory_copy(m->starts, states, sizeof(term));
    own->exacts = memory_copy(m->exacts, states, sizeof(term));
    own->histories = memory_copy(m->histories, states, sizeof(term));
    own->lagged = memory_copy(m->lagged, m->lagged_count, sizeof *m->lagged);
    own->mass = (sparse_terms){0};
    for (size_t e = 0; e < m->mass.count; e++)
        sparse_terms_add(&own->mass, m->mass.rows[e], m->mass.columns[e], m->mass.terms[e]);
    own->events = memory_copy(m->events, m->event_count, sizeof *m->events);
    for (size_t e = 0; e < m->event_count; e++)
        own->events[e].values = memory_copy(m->events[e].values, m->events[e].count, sizeof(term));
    system->has_removable = model_remove_singularities(own);
}

bool system_keep_history(model_system *system, mode_range range, fault *why)
{
    model *m = &system->model;
    if (!memory_to_states(m, &system->added_names, range, why))
        return false;
    system->has_history = m->lagged_count > 0;
    history_expose(m);
    return true;
}

static bool is_autonomous(const model *m)
{
    bool *moves_with_time = memory_new((size_t)m->graph.count, sizeof(bool)), any = false;
    for (term a = 0; a < m->graph.count; a++) {
        const graph_node *node = &m->graph.nodes[a];
        moves_with_time[a] = a == TERM_TIME || node->op == OP_LAGGED;
        for (int k = 0; node->moves && k < 3 && node->operands[k] != NO_TERM; k++)
            moves_with_time[a] |= moves_with_time[node->operands[k]];
    }
    for (size_t i = 0; i < m->rates.count; i++)
        any |= moves_with_time[m->rates.terms[i]];
    free(moves_with_time);
    return !any;
}

void system_analyse(model_system *system)
{
    model *m = &system->model;
    system->is_autonomous = is_autonomous(m);
    system->divisors = divisor_branches(m);
    system->switching = switching_functions(m, system->divisors);
    if (m->lagged_count == 0 || system->has_history)
        tape_init(&system->enclosed, m, system->switching);
    positivity_init(&system->signs, m);
}

void system_clear(model_system *system)
{
    model *own = &system->model;
    for (size_t e = 0; e < own->event_count; e++)
        free(own->events[e].values);
    void *const arrays[] = {own->events,
                            own->rates.names,
                            own->rates.terms,
                            own->auxiliaries.names,
                            own->auxiliaries.terms,
                            own->equations_at,
                            own->starts,
                            own->exacts,
                            own->histories,
                            own->lagged,
                            system->divisors.terms,
                            system->switching.terms};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
    sparse_terms_clear(&own->mass);
    graph_clear(&own->graph);
    string_list_clear(&system->added_names);
    tape_clear(&system->enclosed);
    positivity_clear(&system->signs);
}
