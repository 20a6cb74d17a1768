#include "model/model.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/source.h"
#include "model/resolve.h"

enum { DEFAULT_DURATION = 20 };

static void model_init(model *m)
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
    const named_terms *lists[] = {&m->rates, &m->parameters, &m->auxiliaries};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        free(lists[i]->names);
        free(lists[i]->terms);
    }
    free(m->starts);
    free(m->exacts);
    graph_clear(&m->graph);
    statements_clear(&m->statements);
    fmpq_clear(m->start_time);
    fmpq_clear(m->duration);
    fmpq_clear(m->spacing);
}

bool model_has_exact(const model *m)
{
    for (size_t i = 0; i < m->rates.count; i++)
        if (m->exacts[i] != NO_TERM)
            return true;
    return false;
}

static void add_named(named_terms *list, const char *name, term value)
{
    size_t count = list->count;
    *APPEND(list->names, count) = name;
    *APPEND(list->terms, list->count) = value;
}

static bool has_name(const named_terms *list, const char *name)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->names[i], name) == 0)
            return true;
    return false;
}

/* As in XPPAUT, a later initial value replaces an earlier one. */
static bool set_for_state(model *m, resolver *r, const statement *s, term value)
{
    const int state = resolve_state(r, s);
    if (state < 0)
        return false;
    if (m->graph.nodes[value].uses_state)
        return FAIL_AT(r->why, s->at, "%s may depend on t and the parameters, but not on a state",
                       s->kind == STATEMENT_EXACT ? "an exact solution" : "an initial value");
    (s->kind == STATEMENT_EXACT ? m->exacts : m->starts)[state] = value;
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

static bool depends_on_time(const graph *g, term value)
{
    bool *reached = graph_reachable(g, &value, 1);
    const bool depends = reached[TERM_TIME];
    free(reached);
    return depends;
}

static bool apply(model *m, resolver *r, const statement *s)
{
    const term value = resolve_statement(r, s);
    if (value == NO_TERM)
        return false;
    switch (s->kind) {
    case STATEMENT_EQUATION:
        add_named(&m->rates, s->name, value);
        return true;
    case STATEMENT_PARAMETER:
        add_named(&m->parameters, s->name, value);
        return graph_value(&m->graph, value) != NULL ||
               FAIL_AT(r->why, s->at,
                       "the parameter '%s' must be a number; for a formula, write !%s = ...",
                       s->name, s->name);
    case STATEMENT_DERIVED:
        return !(m->graph.nodes[value].uses_state || depends_on_time(&m->graph, value)) ||
               FAIL_AT(r->why, s->at,
                       "'%s' depends on t or a state, so it is no parameter; drop the '!'",
                       s->name);
    case STATEMENT_AUX:
        if (has_name(&m->auxiliaries, s->name) || strcmp(s->name, "t") == 0)
            return FAIL_AT(r->why, s->at, "there is already a column named '%s'", s->name);
        add_named(&m->auxiliaries, s->name, value);
        return true;
    case STATEMENT_INITIAL:
    case STATEMENT_EXACT:
        return set_for_state(m, r, s, value);
    case STATEMENT_OPTION:
        return set_option(m, s, graph_value(&m->graph, value), r->why);
    default:
        return true;
    }
}

static bool allot_states(model *m, const char *file, fault *why)
{
    size_t states = 0;
    for (size_t i = 0; i < m->statements.count; i++) {
        const statement *s = &m->statements.items[i];
        if (s->kind == STATEMENT_EQUATION && ++states > MODEL_MAX_STATES)
            return FAIL_AT(why, s->at, "the model is past the limit of %d states",
                           MODEL_MAX_STATES);
    }
    m->starts = memory_new(states, sizeof(term));
    m->exacts = memory_new(states, sizeof(term));
    for (size_t i = 0; i < states; i++) {
        m->starts[i] = TERM_ZERO;
        m->exacts[i] = NO_TERM;
    }
    const position top = {file, 1, 1};
    return states > 0 || FAIL_AT(why, top, "the model has no equation such as x' = ...");
}

static bool build(model *m, fault *why)
{
    resolver r;
    bool ok = resolver_init(&r, &m->graph, &m->statements, why);
    for (size_t i = 0; ok && i < m->statements.count; i++)
        ok = apply(m, &r, &m->statements.items[i]);
    resolver_clear(&r);
    for (size_t i = 0; ok && i < m->statements.count; i++) {
        const statement *s = &m->statements.items[i];
        if (s->kind == STATEMENT_AUX && has_name(&m->rates, s->name))
            ok = FAIL_AT(why, s->at, "there is already a column named '%s'", s->name);
    }
    if (fmpq_sgn(m->spacing) < 0 && fmpq_sgn(m->duration) > 0)
        fmpq_neg(m->duration, m->duration);
    fmpq_abs(m->spacing, m->spacing);
    return ok;
}

bool model_parse(model *m, const char *contents, const char *file, fault *why)
{
    model_init(m);
    return statements_parse(&m->statements, contents, file, why) && allot_states(m, file, why) &&
           build(m, why);
}

bool model_read(model *m, const char *path, fault *why)
{
    text contents = {0};
    bool ok = source_read(&contents, path, SOURCE_MAX_BYTES, why);
    if (ok)
        ok = model_parse(m, text_string(&contents), path, why);
    else
        model_init(m);
    text_clear(&contents);
    return ok;
}
