#include "model/resolve.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "model/builtins.h"

/* Functions are written out in full, so a short file can stand for a vast expression. */
enum { MAX_WORK = 2000000, MAX_DEPTH = SYNTAX_MAX_DEPTH + 1000 };

/* The function being written out, if any. */
typedef struct {
    const string_list *names;
    const term *values;
} scope;

#define REFUSE(r, at, ...) (fault_record((r)->why, (at), __VA_ARGS__), NO_TERM)

static term resolve(resolver *r, const syntax *tree, scope inside);

static int by_name(const void *a, const void *b)
{
    const statement *first = ((const symbol *)a)->source, *second = ((const symbol *)b)->source;
    int order = strcasecmp(first->name, second->name);
    if (order == 0)
        order = strcmp(first->name, second->name);
    return order != 0 ? order : (first > second) - (first < second);
}

bool resolver_init(resolver *r, graph *g, const statement_list *list, fault *why)
{
    *r = (resolver){.graph = g, .symbols = memory_new(list->count, sizeof(symbol)), .why = why};
    int states = 0, parameters = 0;
    for (size_t i = 0; i < list->count; i++) {
        const statement *s = &list->items[i];
        if (s->kind > STATEMENT_FUNCTION)
            continue;
        if (strcmp(s->name, "t") == 0 || strcasecmp(s->name, "if") == 0)
            return FAIL_AT(why, s->at, "'%s' is reserved; choose another name", s->name);
        term value = NO_TERM;
        if (s->kind == STATEMENT_EQUATION)
            value = graph_leaf(g, OP_STATE, states++);
        else if (s->kind == STATEMENT_PARAMETER)
            value = graph_leaf(g, OP_PARAMETER, parameters++);
        r->symbols[r->count++] = (symbol){s, value, false};
    }
    qsort(r->symbols, r->count, sizeof(symbol), by_name);
    for (size_t i = 1; i < r->count; i++) {
        const statement *earlier = r->symbols[i - 1].source, *later = r->symbols[i].source;
        if (strcmp(earlier->name, later->name) == 0)
            return FAIL_AT(why, later->at, "'%s' is already defined on line %d", later->name,
                           earlier->at.line);
    }
    return true;
}

void resolver_clear(resolver *r)
{
    free(r->symbols);
}

/* The symbol of exactly that name, or else the first of the `matches` in other letter case. */
static symbol *find_symbol(const resolver *r, const char *name, size_t *matches)
{
    size_t low = 0, high = r->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (strcasecmp(r->symbols[middle].source->name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    *matches = 0;
    for (; high < r->count && strcasecmp(r->symbols[high].source->name, name) == 0; high++) {
        if (strcmp(r->symbols[high].source->name, name) == 0) {
            *matches = 1;
            return &r->symbols[high];
        }
    }
    *matches = high - low;
    return high > low ? &r->symbols[low] : NULL;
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
    for (size_t i = 0; i < r->count; i++)
        spelling_consider(&search, r->symbols[i].source->name);
    builtins_suggest(&search);
    return REFUSE(r, at, "unknown %s '%s'%s", what, name, search.hint);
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
    const term value = resolve(r, &s->value, (scope){&s->arguments, arguments});
    found->in_progress = false;
    if (value != NO_TERM && s->kind != STATEMENT_FUNCTION) {
        found->value = value;
        r->graph->nodes[value].label = s->name;
    }
    return value;
}

/* An exact match anywhere comes before any match in other letter case. */
static term resolve_name(resolver *r, const syntax *tree, scope inside)
{
    size_t matches = 0;
    symbol *found = find_symbol(r, tree->name, &matches);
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

static term resolve_call(resolver *r, const syntax *tree, scope inside)
{
    size_t matches = 0;
    symbol *found = find_symbol(r, tree->name, &matches);
    const builtin *known = builtin_find(tree->name);
    const bool own = found != NULL && found->source->kind == STATEMENT_FUNCTION &&
                     (known == NULL || strcmp(found->source->name, tree->name) == 0);
    if (!own && known == NULL) {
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
    if (r->depth >= MAX_DEPTH)
        return REFUSE(r, tree->at, "definitions are nested past the limit of %d levels", MAX_DEPTH);
    r->depth++;
    const term result = resolve_node(r, tree, inside);
    r->depth--;
    const fmpq *value = result != NO_TERM ? graph_value(r->graph, result) : NULL;
    if (value != NULL && fmpq_height_bits(value) > 1000 && isinf(rational_to_double(value)))
        return REFUSE(r, tree->at, "this constant is too large for double precision");
    return result;
}

term resolve_statement(resolver *r, const statement *s)
{
    term placeholders[MODEL_MAX_ARGUMENTS];
    for (size_t i = 0; i < MODEL_MAX_ARGUMENTS; i++)
        placeholders[i] = TERM_TIME;
    size_t matches = 0;
    if (s->kind >= STATEMENT_DERIVED && s->kind <= STATEMENT_FUNCTION)
        return expand(r, find_symbol(r, s->name, &matches), placeholders, s->at);
    return resolve(r, &s->value, (scope){&s->arguments, placeholders});
}

int resolve_state(resolver *r, const statement *s)
{
    size_t matches = 0;
    const symbol *found = find_symbol(r, s->name, &matches);
    if (found == NULL)
        return unknown(r, "state", s->name, s->at);
    if (!is_unambiguous(r, found, matches, s->name, s->at))
        return -1;
    if (found->source->kind == STATEMENT_EQUATION)
        return r->graph->nodes[found->value].index;
    fault_record(r->why, s->at, "'%s' is not a state: it has no equation %s' = ...", s->name,
                 s->name);
    return -1;
}
