#include "model/model.h"

#include <stdlib.h>

#include "base/memory.h"

enum { DEFAULT_DURATION = 20 };

void model_init(model *m)
{
    *m = (model){0};
    graph_init(&m->graph);
    fmpq_init(m->start_time);
    fmpq_init(m->duration);
    fmpq_init(m->spacing);
    fmpq_set_si(m->duration, DEFAULT_DURATION, 1);
}

void model_clear(model *m)
{
    const named_terms *lists[] = {&m->rates, &m->parameters, &m->derived, &m->auxiliaries};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        free(lists[i]->names);
        free(lists[i]->terms);
    }
    for (size_t i = 0; i < m->event_count; i++) {
        free(m->events[i].states);
        free(m->events[i].values);
    }
    free(m->events);
    free(m->lagged);
    free(m->shown);
    free(m->equations_at);
    free(m->starts);
    free(m->exacts);
    free(m->histories);
    sparse_terms_clear(&m->mass);
    graph_clear(&m->graph);
    string_list_clear(&m->names);
    fmpq_clear(m->start_time);
    fmpq_clear(m->duration);
    fmpq_clear(m->spacing);
    inputs_clear(&m->inputs);
    warnings_clear(&m->warnings);
}

void model_restart(model *m)
{
    const input_list inputs = m->inputs;
    const warning_list warnings = m->warnings;
    m->inputs = (input_list){0};
    m->warnings = (warning_list){0};
    model_clear(m);
    model_init(m);
    m->inputs = inputs;
    m->warnings = warnings;
}

void model_allot_states(model *m)
{
    const size_t states = m->rates.count;
    m->equations_at = memory_new(states, sizeof(position));
    m->starts = memory_new(states, sizeof(term));
    m->exacts = memory_new(states, sizeof(term));
    m->histories = memory_new(states, sizeof(term));
    for (size_t i = 0; i < states; i++) {
        m->starts[i] = TERM_ZERO;
        m->exacts[i] = m->histories[i] = NO_TERM;
    }
}

void model_note_term(model *m, term value, position at)
{
    if (graph_value(&m->graph, value) == NULL)
        return;
    fmpq *sizes = _fmpq_vec_init(2);
    fmpq_abs(sizes, graph_value(&m->graph, value));
    fmpq_abs(sizes + 1, graph_value(&m->graph, m->largest));
    if (fmpq_cmp(sizes, sizes + 1) > 0) {
        m->largest = value;
        m->largest_at = at;
    }
    _fmpq_vec_clear(sizes, 2);
}

bool model_has_exact(const model *m)
{
    for (size_t i = 0; i < m->rates.count; i++)
        if (m->exacts[i] != NO_TERM)
            return true;
    return false;
}

char *model_missing_names(const model *m, const bool *is_given, const char **first)
{
    enum { LONGEST = 600 }; /* it must fit in a message */
    text names = {0};
    for (size_t i = m->parameters.count - m->missing_count; i < m->parameters.count; i++) {
        if (is_given != NULL && is_given[i])
            continue;
        if (names.length == 0)
            *first = m->parameters.names[i];
        if (names.length > LONGEST) {
            text_add(&names, " and more");
            break;
        }
        text_printf(&names, "%s%s", names.length > 0 ? ", " : "", m->parameters.names[i]);
    }
    return text_release(&names);
}

const char *model_column_name(const model *m, size_t column)
{
    return column < m->rates.count ? m->rates.names[column]
                                   : m->auxiliaries.names[column - m->rates.count];
}

bool model_fits(const model *m, const real_type *real, fault *why)
{
    fmpq_t rounded;
    fmpq_init(rounded);
    const bool fits = real_round(rounded, graph_value(&m->graph, m->largest), real);
    fmpq_clear(rounded);
    return fits || FAIL_AT(why, m->largest_at, "this constant is too large for %s", real->phrase);
}

void named_terms_add(named_terms *list, const char *name, term value)
{
    size_t count = list->count;
    *APPEND(list->names, count) = name;
    *APPEND(list->terms, list->count) = value;
}
