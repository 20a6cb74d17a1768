#include "ode/ode.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "ode/arguments.h"
#include "ode/columns.h"
#include "ode/constants.h"
#include "ode/differences.h"
#include "ode/equations.h"
#include "ode/events.h"
#include "ode/lines.h"
#include "ode/starts.h"

/* A further pass is needed only where the bound of one sum hides that of another. */
enum { MAX_PASSES = 10 };

typedef struct {
    resolver resolver;
    event_builder events;
    states_read read;
    term *values; /* for each statement */
} builder;

/* Whether the only states that the term reads, if any, are parameters that events change. */
static bool reads_no_true_state(builder *b, term value)
{
    const resolver *r = &b->resolver;
    if (!r->graph->nodes[value].uses_state)
        return true;
    bool ok = states_read_find(&b->read, r->graph, value) && !b->read.reads_past;
    for (size_t i = 0; ok && i < b->read.count; i++)
        ok = symbols_is_parameter(&r->symbols, r->model->rates.names[b->read.states[i]]);
    return ok;
}

/* As in XPPAUT, a later initial value replaces an earlier one. */
static bool set_for_state(builder *b, const statement *s, term value)
{
    resolver *r = &b->resolver;
    model *m = r->model;
    const symbol *own = symbols_find(&r->symbols, s->name, NULL);
    if (s->is_bare && (own == NULL || !own->is_state)) {
        warn_at(&m->warnings, s->at, "skipped '%s', which is no state; start a comment with #",
                s->name);
        return true;
    }
    const int state = resolve_state(r, s->name, s->at);
    if (state < 0)
        return false;
    const bool is_parameter = own->source->kind == STATEMENT_PARAMETER;
    if (is_parameter ? m->graph.nodes[value].uses_state : !reads_no_true_state(b, value))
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
static bool add_parameter(builder *b, const statement *s, term value)
{
    resolver *r = &b->resolver;
    if (value == NO_TERM)
        return FAIL_AT(r->why, s->at,
                       "the parameter '%s' must be a number; for a formula, write !%s = ...",
                       s->name, s->name);
    if (symbols_find(&r->symbols, s->name, NULL)->is_state)
        return set_for_state(b, s, value) && equation_add(r, s, TERM_ZERO);
    named_terms_add(&r->model->parameters, s->name, value);
    return true;
}

static bool is_constant(builder *b, term value)
{
    return !b->resolver.graph->nodes[value].uses_time && reads_no_true_state(b, value);
}

static bool check_table(builder *b, const statement *s, term value)
{
    resolver *r = &b->resolver;
    if (r->quantities.count > 0)
        warn_at(r->differences, r->quantities.items->at,
                "XPPAUT fills a table before it has a value for this quantity; define it with '!'");
    return is_constant(b, value) ||
           FAIL_AT(r->why, s->at, "a table may depend on its argument t and the parameters only");
}

static bool apply(builder *b, const statement *s, term value)
{
    resolver *r = &b->resolver;
    model *m = r->model;
    switch (s->kind) {
    case STATEMENT_RATE:
    case STATEMENT_EQUATION:
        return equation_add(r, s, value);
    case STATEMENT_PARAMETER:
        return add_parameter(b, s, value);
    case STATEMENT_DERIVED:
        named_terms_add(&m->derived, s->name, value);
        return is_constant(b, value) ||
               FAIL_AT(r->why, s->at,
                       "'%s' depends on t or a state, so it is no parameter; drop the '!'",
                       s->name);
    case STATEMENT_TABLE:
        return check_table(b, s, value);
    case STATEMENT_UNKNOWN:
    case STATEMENT_INITIAL:
    case STATEMENT_HISTORY:
    case STATEMENT_EXACT:
        return set_for_state(b, s, value);
    case STATEMENT_EVENT:
        event_open(&b->events, s, value);
        return true;
    case STATEMENT_ASSIGNMENT:
        return event_assign(&b->events, s, value);
    case STATEMENT_OPTION:
        return set_option(m, s, value != NO_TERM ? graph_value(&m->graph, value) : NULL, r->why);
    default:
        return true;
    }
}

static bool needs_number(const statement *s)
{
    return s->kind == STATEMENT_PARAMETER || s->kind == STATEMENT_OPTION;
}

static bool is_plain_number(const syntax *tree)
{
    return (tree->kind == SYNTAX_NEGATE ? tree->operands : tree)->kind == SYNTAX_NUMBER;
}

/* Gives a value to those that are formulas, such as sqrt(2), all at once; NO_TERM where it is no
 * number. A plain number is left until its turn, which keeps the graph in the file's order. */
static bool evaluate_formulas(builder *b)
{
    resolver *r = &b->resolver;
    const statement_list *list = r->statements;
    bool has_any = false;
    for (size_t i = 0; i < list->count; i++) {
        const statement *s = &list->items[i];
        b->values[i] = NO_TERM;
        if (!needs_number(s) || is_plain_number(&s->value))
            continue;
        if ((b->values[i] = resolve_statement(r, s)) == NO_TERM)
            return false;
        has_any |= graph_value(r->graph, b->values[i]) == NULL;
    }
    if (has_any)
        constants_evaluate(r->graph, b->values, list->count);
    return true;
}

static bool apply_statements(builder *b)
{
    resolver *r = &b->resolver;
    if (!evaluate_formulas(b))
        return false;
    for (size_t i = 0; i < r->statements->count; i++) {
        const statement *s = &r->statements->items[i];
        if (s->kind == STATEMENT_STATE || s->kind == STATEMENT_ONLY)
            continue;
        if ((!needs_number(s) || is_plain_number(&s->value)) &&
            (b->values[i] = resolve_statement(r, s)) == NO_TERM)
            return false;
        if (b->values[i] != NO_TERM)
            model_note_term(r->model, b->values[i], s->at);
        if (!apply(b, s, b->values[i]))
            return false;
    }
    return r->open_counts.count == 0 ||
           FAIL_AT(r->why, r->open_counts.items->at, "this must be a whole number");
}

/* As in XPPAUT, the past is 0 unless it is given. */
static void supply_histories(model *m)
{
    for (size_t i = 0; i < m->lagged_count; i++) {
        const lagged_value *past = &m->lagged[i];
        const char *name = m->rates.names[past->state];
        if (past->lag == TERM_ZERO || m->histories[past->state] != NO_TERM)
            continue;
        m->histories[past->state] = TERM_ZERO;
        if (m->starts[past->state] != TERM_ZERO)
            warn_at(&m->warnings, past->at,
                    "'%s' has no history, so as in XPPAUT it is 0 before the start; to give one, "
                    "add a line %s(0) = ..., which may use t",
                    name, name);
    }
}

static bool finish(builder *b)
{
    resolver *r = &b->resolver;
    model *m = r->model;
    equations_finish(m);
    columns_add(m, r->statements, b->values);
    supply_histories(m);
    starts_bind_parameters(m);
    differences_find(r, b->values);
    if (fmpq_sgn(m->spacing) < 0 && fmpq_sgn(m->duration) > 0)
        fmpq_neg(m->duration, m->duration);
    fmpq_abs(m->spacing, m->spacing);
    return starts_apply_events(m, &b->read, r->differences, r->why);
}

/* A parameter that sets how many terms there are, or which, is derived from nothing: it cannot be
 * set. Returns whether there was any. */
static bool fix_counting_parameters(resolver *r)
{
    term *counts = memory_new(r->open_counts.count, sizeof *counts);
    for (size_t i = 0; i < r->open_counts.count; i++)
        counts[i] = r->open_counts.items[i].value;
    bool *needed = graph_reachable(r->graph, counts, r->open_counts.count), has_any = false;
    for (size_t i = 0; i < r->symbols.constants.count; i++) {
        const symbol *own = r->symbols.constants.items[i];
        if (own->source->kind == STATEMENT_PARAMETER && needed[own->value]) {
            r->statements->items[own->source - r->statements->items].kind = STATEMENT_DERIVED;
            has_any = true;
        }
    }
    free(needed);
    free(counts);
    return has_any;
}

static bool build(model *m, statement_list *list, bool *must_repeat, fault *why)
{
    builder b = {.values = memory_new(list->count, sizeof(term))};
    resolver *r = &b.resolver;
    const position top = inputs_scanner(&m->inputs, 0).at;
    bool ok =
        resolver_init(r, m, list, why) &&
        (m->rates.count > 0 || FAIL_AT(why, top, "the model has no equation such as x' = ...")) &&
        equations_count(r);
    model_allot_states(m);
    event_builder_init(&b.events, r, &b.read);
    for (size_t i = 0; ok && i < list->count; i++)
        if (list->items[i].kind == STATEMENT_FUNCTION)
            arguments_settle(&list->items[i], &r->symbols, &m->warnings, r->differences);
    ok = ok && apply_statements(&b) && finish(&b);
    *must_repeat = r->open_counts.count > 0 && fix_counting_parameters(r);
    event_builder_clear(&b.events);
    states_read_clear(&b.read);
    resolver_clear(r);
    free(b.values);
    return ok;
}

bool ode_parse(model *m, fault *why)
{
    statement_list list;
    bool ok = lines_parse(&list, m, why), must_repeat = ok;
    for (int pass = 0; must_repeat && pass < MAX_PASSES; pass++) {
        model_restart(m);
        ok = build(m, &list, &must_repeat, why);
    }
    if (ok && !list.xppaut.would_refuse)
        warnings_move(&m->warnings, &list.xppaut.differences);
    for (size_t i = 0; i < list.count; i++) {
        if (list.items[i].name != NULL)
            string_list_absorb(&m->names, list.items[i].name);
        list.items[i].name = NULL;
    }
    statements_clear(&list);
    return ok;
}
