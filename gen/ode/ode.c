#include "ode/ode.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "ode/equations.h"
#include "ode/lines.h"

static bool is_constant(const graph_node *value)
{
    return !value->uses_state && !value->uses_time;
}

/* As in XPPAUT, a later initial value replaces an earlier one. */
static bool set_for_state(model *m, resolver *r, const statement *s, term value)
{
    const int state = resolve_state(r, s->name, s->at);
    if (state < 0)
        return false;
    if (m->graph.nodes[value].uses_state)
        return FAIL_AT(r->why, s->at, "%s may depend on t and the parameters, but not on a state",
                       s->kind == STATEMENT_EXACT ? "an exact solution" : "an initial value");
    (s->kind == STATEMENT_EXACT ? m->exacts : m->starts)[state] = value;
    if (s->kind == STATEMENT_HISTORY)
        m->histories[state] = value;
    return true;
}

static bool set_option(model *m, const statement *s, const fmpq *value, fault *why)
{
    if (value == NULL)
        return FAIL_AT(why, s->at, "%s must be a number", s->name);
    if (strcasecmp(s->name, "dt") == 0 && fmpq_is_zero(value))
        return FAIL_AT(why, s->at, "dt must not be 0");
    if (strcasecmp(s->name, "t0") == 0)
        fmpq_set(m->start_time, value);
    else
        fmpq_set(strcasecmp(s->name, "dt") == 0 ? m->spacing : m->duration, value);
    return true;
}

/* One that an event assigns to is a state whose rate is zero. */
static bool add_parameter(model *m, resolver *r, const statement *s, term value)
{
    if (graph_value(&m->graph, value) == NULL)
        return FAIL_AT(r->why, s->at,
                       "the parameter '%s' must be a number; for a formula, write !%s = ...",
                       s->name, s->name);
    if (symbols_find(&r->symbols, s->name, NULL)->is_state)
        return set_for_state(m, r, s, value) && equation_add(r, s, TERM_ZERO);
    named_terms_add(&m->parameters, s->name, value);
    return true;
}

static bool add_assignment(model *m, resolver *r, const statement *s, term value)
{
    const int state = resolve_state(r, s->name, s->at);
    if (state < 0)
        return false;
    model_event *event = &m->events[m->event_count - 1];
    size_t count = event->count;
    *APPEND(event->states, count) = (size_t)state;
    *APPEND(event->values, event->count) = value;
    return true;
}

static bool apply(model *m, resolver *r, const statement *s)
{
    const term value = resolve_statement(r, s);
    if (value == NO_TERM)
        return false;
    switch (s->kind) {
    case STATEMENT_RATE:
    case STATEMENT_EQUATION:
        return equation_add(r, s, value);
    case STATEMENT_PARAMETER:
        return add_parameter(m, r, s, value);
    case STATEMENT_DERIVED:
        named_terms_add(&m->derived, s->name, value);
        return is_constant(&m->graph.nodes[value]) ||
               FAIL_AT(r->why, s->at,
                       "'%s' depends on t, a state or what an event assigns to, so it is no "
                       "parameter; drop the '!'",
                       s->name);
    case STATEMENT_AUX:
        named_terms_add(&m->auxiliaries, s->name, value);
        return true;
    case STATEMENT_UNKNOWN:
    case STATEMENT_INITIAL:
    case STATEMENT_HISTORY:
    case STATEMENT_EXACT:
        return set_for_state(m, r, s, value);
    case STATEMENT_EVENT:
        *APPEND(m->events, m->event_count) =
            (model_event){.direction = s->direction, .condition = value, .at = s->at};
        return true;
    case STATEMENT_ASSIGNMENT:
        return add_assignment(m, r, s, value);
    case STATEMENT_OPTION:
        return set_option(m, s, graph_value(&m->graph, value), r->why);
    default:
        return true;
    }
}

static bool allot_states(model *m, const char *file, fault *why)
{
    model_allot_states(m);
    const position top = {file, 1, 1};
    return m->rates.count > 0 || FAIL_AT(why, top, "the model has no equation such as x' = ...");
}

static bool check_columns(const resolver *r)
{
    symbol_table columns;
    symbols_sort(&columns, r->statements, STATEMENT_AUX, STATEMENT_AUX);
    bool ok = true;
    for (size_t i = 0; ok && i < columns.count; i++) {
        const statement *s = columns.items[i].source;
        const symbol *other = symbols_find(&r->symbols, s->name, NULL);
        if (strcmp(s->name, "t") == 0 ||
            (i > 0 && strcmp(s->name, columns.items[i - 1].source->name) == 0) ||
            (other != NULL && other->is_state && strcmp(other->source->name, s->name) == 0))
            ok = FAIL_AT(r->why, s->at, "there is already a column named '%s'", s->name);
    }
    free(columns.items);
    return ok;
}

static bool check_histories(const model *m, fault *why)
{
    for (size_t i = 0; i < m->lagged_count; i++) {
        const lagged_value *past = &m->lagged[i];
        const char *name = m->rates.names[past->state];
        if (past->lag != TERM_ZERO && m->histories[past->state] == NO_TERM)
            return FAIL_AT(why, past->at,
                           "the delayed state '%s' has no history; add a line %s(0) = ..., which "
                           "may use t",
                           name, name);
    }
    return true;
}

static bool build(model *m, const statement_list *list, const char *file, fault *why)
{
    resolver r;
    bool ok = resolver_init(&r, m, list, why) && allot_states(m, file, why) && equations_count(&r);
    for (size_t i = 0; ok && i < list->count; i++)
        ok = list->items[i].kind == STATEMENT_STATE || apply(m, &r, &list->items[i]);
    ok = ok && check_columns(&r) && check_histories(m, why);
    if (ok)
        equations_finish(m);
    resolver_clear(&r);
    if (fmpq_sgn(m->spacing) < 0 && fmpq_sgn(m->duration) > 0)
        fmpq_neg(m->duration, m->duration);
    fmpq_abs(m->spacing, m->spacing);
    return ok;
}

bool ode_parse(model *m, fault *why)
{
    const char *contents = m->inputs.files[0].contents, *file = m->inputs.files[0].path;
    statement_list list;
    const bool ok = lines_parse(&list, contents, file, why) && build(m, &list, file, why);
    for (size_t i = 0; i < list.count; i++) {
        if (list.items[i].name != NULL)
            string_list_absorb(&m->names, list.items[i].name);
        list.items[i].name = NULL;
    }
    statements_clear(&list);
    return ok;
}
