#include "ode/resolve.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "model/builtins.h"
#include "model/lagged.h"

/* Functions are written out in full, so a short file can stand for a vast expression. */
enum { MAX_WORK = 2 * GRAPH_MAX_NODES, MAX_DEPTH = SYNTAX_MAX_DEPTH + 1000 };

/* The function being written out, if any. */
typedef struct {
    const string_list *names;
    const term *values;
    bool is_kernel; /* s is the variable of integration */
} scope;

static const scope OUTSIDE = {&(const string_list){0}, &(const term){NO_TERM}, false};

#define REFUSE(r, at, ...) (fault_record((r)->why, (at), __VA_ARGS__), NO_TERM)

static term resolve(resolver *r, const syntax *tree, scope inside);

bool resolver_init(resolver *r, model *m, const statement_list *list, fault *why)
{
    *r = (resolver){.model = m, .graph = &m->graph, .statements = list, .why = why};
    r->unfinished = memory_new(list->count, sizeof(symbol *));
    return symbols_declare(&r->symbols, m, list, why);
}

void resolver_clear(resolver *r)
{
    free(r->symbols.items);
    free(r->unfinished);
}

static bool is_unambiguous(resolver *r, const symbol *found, size_t matches, const char *name,
                           position at)
{
    return matches <= 1 || FAIL_AT(r->why, at, "'%s' could be '%s' or '%s'; match its letter case",
                                   name, found[0].source->name, found[1].source->name);
}

static term unknown(resolver *r, const char *what, const char *name, position at)
{
    spelling search = spelling_start(name);
    for (size_t i = 0; i < r->symbols.count; i++)
        spelling_consider(&search, r->symbols.items[i].source->name);
    builtins_suggest(&search);
    return REFUSE(r, at, "unknown %s '%s'%s", what, name, search.hint);
}

/* Writes out the latest of the unfinished quantities, and keeps its value. */
static term finish_quantity(resolver *r)
{
    symbol *own = r->unfinished[r->unfinished_count - 1];
    const bool was_checking = r->is_checking;
    r->is_checking = false;
    own->value = resolve(r, &own->source->value, OUTSIDE);
    r->is_checking = was_checking;
    if (own->value != NO_TERM) {
        r->graph->nodes[own->value].label = own->source->name;
        r->unfinished_count--;
    }
    return own->value;
}

/* Writes out a named quantity, or a function at the given arguments. */
static term expand(resolver *r, symbol *found, const term *arguments, position at)
{
    const statement *s = found->source;
    if (found->value != NO_TERM)
        return found->value;
    if (found->in_progress)
        return REFUSE(r, at, "'%s' is defined in terms of itself", s->name);
    found->in_progress = true;
    if (s->kind != STATEMENT_FUNCTION) {
        r->unfinished[r->unfinished_count++] = found;
        return finish_quantity(r);
    }
    const term value = resolve(r, &s->value, (scope){&s->arguments, arguments, false});
    found->in_progress = false;
    return value;
}

/* An exact match anywhere comes before any match in other letter case. */
static term resolve_name(resolver *r, const syntax *tree, scope inside)
{
    if (inside.is_kernel && strcmp(tree->name, "s") == 0)
        return graph_leaf(r->graph, OP_PAST_TIME, 0);
    size_t matches = 0;
    symbol *found = symbols_find(&r->symbols, tree->name, &matches);
    int (*const comparisons[])(const char *, const char *) = {strcmp, strcasecmp};
    for (size_t pass = 0; pass < COUNT_OF(comparisons); pass++) {
        for (size_t i = 0; i < inside.names->count; i++)
            if (comparisons[pass](inside.names->items[i], tree->name) == 0)
                return inside.values[i];
        if (found != NULL && comparisons[pass](found->source->name, tree->name) == 0) {
            if (!is_unambiguous(r, found, matches, tree->name, tree->at))
                return NO_TERM;
            if (found->source->kind == STATEMENT_FUNCTION)
                return REFUSE(r, tree->at, "the function '%s' needs its arguments", tree->name);
            return expand(r, found, NULL, tree->at);
        }
        if (comparisons[pass]("t", tree->name) == 0)
            return TERM_TIME;
        if (comparisons[pass]("pi", tree->name) == 0)
            return graph_leaf(r->graph, OP_PI, 0);
    }
    if (builtin_find(tree->name) != NULL)
        return REFUSE(r, tree->at, "the function '%s' needs its arguments", tree->name);
    return unknown(r, "name", tree->name, tree->at);
}

static bool resolve_operands(resolver *r, term *operands, const syntax *tree, scope inside)
{
    for (size_t i = 0; i < tree->count; i++)
        if ((operands[i] = resolve(r, &tree->operands[i], inside)) == NO_TERM)
            return false;
    return true;
}

static term resolve_lagged(resolver *r, const syntax *tree, scope inside, bool has_kernel)
{
    if (tree->count != 2U + has_kernel)
        return REFUSE(r, tree->at, "expected %s",
                      has_kernel ? "memory(kernel, state, lag)" : "delay(state, lag)");
    term x[3] = {NO_TERM, NO_TERM, NO_TERM};
    for (size_t i = 0; i < tree->count; i++) {
        inside.is_kernel = has_kernel && i == 0;
        if ((x[i + !has_kernel] = resolve(r, &tree->operands[i], inside)) == NO_TERM)
            return NO_TERM;
    }
    if (r->is_checking)
        return TERM_TIME;
    return lagged_term(r->model, x[0], x[1], x[2], tree->at, r->why);
}

static term resolve_call(resolver *r, const syntax *tree, scope inside)
{
    size_t matches = 0;
    symbol *found = symbols_find(&r->symbols, tree->name, &matches);
    const builtin *known = builtin_find(tree->name);
    const bool own = found != NULL && found->source->kind == STATEMENT_FUNCTION &&
                     (known == NULL || strcmp(found->source->name, tree->name) == 0);
    if (!own && known == NULL) {
        const bool is_memory = strcasecmp(tree->name, "memory") == 0;
        if (is_memory || strcasecmp(tree->name, "delay") == 0)
            return resolve_lagged(r, tree, inside, is_memory);
        if (builtin_is_unsupported(tree->name))
            return REFUSE(r, tree->at, "the function '%s' is not supported", tree->name);
        if (found != NULL)
            return REFUSE(r, tree->at, "'%s' is not a function; to multiply, write %s*(...)",
                          tree->name, tree->name);
        return unknown(r, "function", tree->name, tree->at);
    }
    const size_t arity = own ? found->source->arguments.count : builtin_arity(known);
    if (tree->count != arity)
        return REFUSE(r, tree->at, "'%s' takes %zu argument%s, not %zu", tree->name, arity,
                      plural((long)arity), tree->count);
    term arguments[MODEL_MAX_ARGUMENTS];
    if (!resolve_operands(r, arguments, tree, inside) ||
        (own && !is_unambiguous(r, found, matches, tree->name, tree->at)))
        return NO_TERM;
    return own ? expand(r, found, arguments, tree->at) : builtin_apply(r->graph, known, arguments);
}

static term resolve_node(resolver *r, const syntax *tree, scope inside)
{
    if (tree->kind == SYNTAX_NUMBER)
        return graph_number(r->graph, tree->value);
    if (tree->kind == SYNTAX_NAME)
        return resolve_name(r, tree, inside);
    if (tree->kind == SYNTAX_CALL)
        return resolve_call(r, tree, inside);
    term operands[3] = {NO_TERM, NO_TERM, NO_TERM};
    if (!resolve_operands(r, operands, tree, inside))
        return NO_TERM;
    /* Within a function, a zero may come from an argument and lie in a branch not taken. */
    if (tree->kind == SYNTAX_DIVIDE && operands[1] == TERM_ZERO && inside.names->count == 0)
        return REFUSE(r, tree->at, "division by zero");
    return operator_apply(r->graph, tree->kind, operands);
}

static term resolve(resolver *r, const syntax *tree, scope inside)
{
    if (++r->work > MAX_WORK || r->graph->count > GRAPH_MAX_NODES)
        return REFUSE(r, tree->at, "written out, the model is past the limit of %d operations",
                      GRAPH_MAX_NODES);
    r->is_too_deep = r->depth >= MAX_DEPTH;
    if (r->is_too_deep)
        return REFUSE(r, tree->at, "functions are nested past the limit of %d levels", MAX_DEPTH);
    r->depth++;
    const term result = resolve_node(r, tree, inside);
    r->depth--;
    if (result != NO_TERM)
        model_note_term(r->model, result, tree->at);
    return result;
}

/* Where a chain of definitions is too long to follow by recursion, the quantities met on the way
 * are finished from the far end, each with the whole depth to itself. False on a true fault. */
static bool finish_chain(resolver *r)
{
    for (size_t before = 0; r->is_too_deep && r->unfinished_count > before;) {
        r->is_too_deep = false;
        do
            before = r->unfinished_count;
        while (before > 0 && finish_quantity(r) != NO_TERM);
        if (before == 0)
            return true;
    }
    return false;
}

term resolve_expression(resolver *r, const syntax *tree)
{
    term value = NO_TERM;
    do
        value = resolve(r, tree, OUTSIDE);
    while (value == NO_TERM && finish_chain(r));
    return value;
}

term resolve_statement(resolver *r, const statement *s)
{
    if (s->kind < STATEMENT_DERIVED || s->kind > STATEMENT_FUNCTION)
        return resolve_expression(r, &s->value);
    term placeholders[MODEL_MAX_ARGUMENTS], value = NO_TERM;
    for (size_t i = 0; i < MODEL_MAX_ARGUMENTS; i++)
        placeholders[i] = TERM_TIME;
    r->is_checking = s->kind == STATEMENT_FUNCTION;
    do
        value = expand(r, symbols_find(&r->symbols, s->name, NULL), placeholders, s->at);
    while (value == NO_TERM && finish_chain(r));
    r->is_checking = false;
    return value;
}

int resolve_state(resolver *r, const char *name, position at)
{
    size_t matches = 0;
    const symbol *found = symbols_find(&r->symbols, name, &matches);
    if (found == NULL)
        return unknown(r, "state", name, at);
    if (!is_unambiguous(r, found, matches, name, at))
        return -1;
    if (found->is_state)
        return r->graph->nodes[found->value].index;
    return REFUSE(r, at, "'%s' is not a state: it has no equation %s' = ...", name, name);
}
