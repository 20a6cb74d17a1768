#include "ode/resolve.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "model/builtins.h"
#include "model/lagged.h"
#include "ode/networks.h"

/* Functions are written out in full, so a short file can stand for a vast expression. */
enum { MAX_WORK = 2 * GRAPH_MAX_NODES, MAX_DEPTH = SYNTAX_MAX_DEPTH + 1000 };

/* The function being written out, if any. */
typedef struct {
    const string_list *names;
    const term *values;
    bool is_kernel; /* s is the variable of integration */
} scope;

static const scope OUTSIDE = {&(const string_list){0}, &(const term){NO_TERM}, false};
static const resolver_mode PLAIN = {.index = NO_TERM};

/* Stands for a value that is not known, where only the names are being checked. */
static const term PLACEHOLDER = TERM_TIME;

#define REFUSE(r, at, ...) (fault_record((r)->why, (at), __VA_ARGS__), NO_TERM)

static term resolve(resolver *r, const syntax *tree, scope inside);

bool resolver_init(resolver *r, model *m, statement_list *list, fault *why)
{
    *r = (resolver){.model = m,
                    .graph = &m->graph,
                    .statements = list,
                    .differences = &list->xppaut.differences,
                    .unfinished = memory_new(list->count, sizeof(symbol *)),
                    .mode = PLAIN,
                    .why = why};
    return symbols_declare(&r->symbols, m, list, why);
}

void resolver_clear(resolver *r)
{
    symbols_clear(&r->symbols);
    free(r->unfinished);
    free(r->quantities.items);
    free(r->divisors.items);
    free(r->moduli.items);
    free(r->open_counts.items);
}

static void note(located_terms *list, term value, position at)
{
    *APPEND(list->items, list->count) = (located_term){value, at};
}

/* Charges for one operation. */
static bool has_room(resolver *r, position at)
{
    return (++r->work <= MAX_WORK && r->graph->count <= GRAPH_MAX_NODES) ||
           FAIL_AT(r->why, at, "written out, the model is past the limit of %d operations",
                   GRAPH_MAX_NODES);
}

static bool is_unambiguous(resolver *r, const symbol *found, size_t matches, const char *name,
                           position at)
{
    return matches <= 1 || FAIL_AT(r->why, at, "'%s' could be '%s' or '%s'; match its letter case",
                                   name, found[0].source->name, found[1].source->name);
}

static term unknown(resolver *r, const char *what, const char *name, position at)
{
    if (isdigit((unsigned char)*name))
        return REFUSE(r, at, "unknown %s '%s'; expected an operator such as '*' after the number",
                      what, name);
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
    const resolver_mode mode = r->mode;
    r->mode = PLAIN;
    own->value = resolve(r, &own->source->value, OUTSIDE);
    r->mode = mode;
    if (own->value != NO_TERM) {
        r->graph->nodes[own->value].label = own->source->name;
        r->unfinished_count--;
    }
    return own->value;
}

/* Writes out a named quantity, or the formula of a function or a table at the given arguments. */
static term expand(resolver *r, symbol *found, const term *arguments, position at)
{
    const statement *s = found->source;
    if (found->value != NO_TERM)
        return found->value;
    if (found->in_progress)
        return REFUSE(r, at, "'%s' is defined in terms of itself", s->name);
    found->in_progress = true;
    if (s->kind < STATEMENT_FUNCTION) {
        r->unfinished[r->unfinished_count++] = found;
        return finish_quantity(r);
    }
    const term value = resolve(r, &s->value, (scope){&s->arguments, arguments, false});
    found->in_progress = false;
    return value;
}

/* XPPAUT evaluates the named quantities in the order of their lines, after the derived parameters
 * and before the special functions. What it has not yet reached has an old value. */
static void check_order(resolver *r, const statement *used, position at)
{
    const statement *user =
        r->unfinished_count > 0 ? r->unfinished[r->unfinished_count - 1]->source : NULL;
    if (user == NULL)
        return;
    if (used->kind == STATEMENT_NETWORK)
        warn_at(r->differences, user->at,
                "XPPAUT evaluates '%s' before the special function '%s', with that one's last "
                "values; make '%s' a function",
                user->name, used->name, user->name);
    else if (user->kind == STATEMENT_DERIVED)
        warn_at(r->differences, at,
                "XPPAUT derives '%s' before it has a value for '%s'; write !%s = ... too",
                user->name, used->name, used->name);
    else if (used > user)
        warn_at(r->differences, user->at,
                "'%s' uses '%s' before its line, where XPPAUT takes its last value; move line %d "
                "above this one",
                user->name, used->name, used->at.line);
}

static term value_of(resolver *r, symbol *found, position at)
{
    if (found->source->kind >= STATEMENT_FUNCTION)
        return REFUSE(r, at, "the function '%s' needs its arguments", found->source->name);
    const term value = expand(r, found, NULL, at);
    if (value == NO_TERM || found->source->kind != STATEMENT_QUANTITY)
        return value;
    check_order(r, found->source, at);
    if (r->unfinished_count == 0)
        note(&r->quantities, value, at);
    return value;
}

static term resolve_index(resolver *r, position at)
{
    if (r->mode.index == NO_TERM && !r->mode.is_checking)
        return REFUSE(r, at,
                      "i' is the index of a sum; a derivative may stand only on an equation's left "
                      "side");
    if (r->mode.follows_sum)
        warn_at(r->differences, at,
                "after the inner sum, XPPAUT's i' keeps that sum's last value; put this i' first");
    return r->mode.index != NO_TERM ? r->mode.index : PLACEHOLDER;
}

/* An exact match anywhere comes before any match in other letter case. */
static term resolve_name(resolver *r, const syntax *tree, scope inside)
{
    if (inside.is_kernel && strcmp(tree->name, "s") == 0)
        return graph_leaf(r->graph, OP_PAST_TIME, 0);
    if (strcmp(tree->name, SYNTAX_INDEX) == 0)
        return resolve_index(r, tree->at);
    size_t matches = 0;
    symbol *found = symbols_find(&r->symbols, tree->name, &matches);
    int (*const comparisons[])(const char *, const char *) = {strcmp, strcasecmp};
    for (size_t pass = 0; pass < COUNT_OF(comparisons); pass++) {
        for (size_t i = 0; i < inside.names->count; i++)
            if (comparisons[pass](inside.names->items[i], tree->name) == 0)
                return inside.values[i];
        if (found != NULL && comparisons[pass](found->source->name, tree->name) == 0)
            return is_unambiguous(r, found, matches, tree->name, tree->at)
                       ? value_of(r, found, tree->at)
                       : NO_TERM;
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
    r->statements->xppaut.would_refuse |= has_kernel;
    if (r->mode.is_checking)
        return PLACEHOLDER;
    return lagged_term(r->model, x[0], x[1], x[2], tree->at, r->why);
}

typedef enum { COUNT_FAILED, COUNT_OPEN, COUNT_KNOWN } count_status;

/* A bound, an offset or an index. As in XPPAUT, it is rounded towards zero. */
static count_status to_count(resolver *r, long *count, term value, position at)
{
    if (value == NO_TERM)
        return COUNT_FAILED;
    const fmpq *known = graph_value(r->graph, value);
    const graph_node *node = &r->graph->nodes[value];
    if (known != NULL) {
        fmpz_t whole;
        fmpz_init(whole);
        fmpz_tdiv_q(whole, fmpq_numref(known), fmpq_denref(known));
        /* No array is so long, and no sum so long can be written out. */
        *count = fmpz_bits(whole) < 31 ? fmpz_get_si(whole) : fmpz_sgn(whole) * (1L << 30);
        fmpz_clear(whole);
        return COUNT_KNOWN;
    }
    if (r->mode.is_checking || r->mode.is_untaken)
        return COUNT_OPEN;
    if (node->uses_state || node->uses_time) {
        fault_record(r->why, at,
                     "a bound or an index that changes during the run is not supported");
        return COUNT_FAILED;
    }
    note(&r->open_counts, value, at);
    return COUNT_OPEN;
}

static count_status resolve_count(resolver *r, long *count, const syntax *tree, scope inside)
{
    return to_count(r, count, resolve(r, tree, inside), tree->at);
}

static term resolve_sum(resolver *r, const syntax *tree, scope inside)
{
    long first = 0, last = 0;
    const count_status lower = resolve_count(r, &first, &tree->operands[0], inside);
    const count_status upper =
        lower != COUNT_FAILED ? resolve_count(r, &last, &tree->operands[1], inside) : lower;
    if (upper == COUNT_FAILED)
        return NO_TERM;
    const resolver_mode outer = r->mode;
    term total = TERM_ZERO;
    if (lower == COUNT_OPEN || upper == COUNT_OPEN || outer.is_checking || first > last) {
        r->mode = (resolver_mode){.is_checking = true, .index = PLACEHOLDER};
        if (resolve(r, &tree->operands[2], inside) == NO_TERM)
            total = NO_TERM;
        else if (lower == COUNT_OPEN || upper == COUNT_OPEN || first <= last)
            total = PLACEHOLDER;
    } else {
        for (long i = first; total != NO_TERM && i <= last; i++) {
            r->mode.index = graph_fraction(r->graph, i, 1);
            r->mode.follows_sum = false;
            const term part = resolve(r, &tree->operands[2], inside);
            total = part != NO_TERM ? graph_add(r->graph, total, part) : NO_TERM;
        }
    }
    r->mode = outer;
    r->mode.follows_sum = outer.index != NO_TERM;
    return total;
}

/* The symbol that an operand must name; NULL on a fault. */
static symbol *named(resolver *r, const syntax *tree, statement_kind first, statement_kind last,
                     const char *wanted)
{
    size_t matches = 0;
    symbol *found =
        tree->kind == SYNTAX_NAME ? symbols_find(&r->symbols, tree->name, &matches) : NULL;
    if (found == NULL && tree->kind == SYNTAX_NAME)
        unknown(r, "name", tree->name, tree->at);
    else if (found == NULL || found->source->kind < first || found->source->kind > last)
        fault_record(r->why, tree->at, "expected the name of %s", wanted);
    else if (is_unambiguous(r, found, matches, tree->name, tree->at))
        return found;
    return NULL;
}

static symbol *named_value(resolver *r, const syntax *tree)
{
    return named(r, tree, STATEMENT_RATE, STATEMENT_QUANTITY, "a state, a quantity or a parameter");
}

static term shifted(resolver *r, const symbol *first, long places, position at)
{
    symbol *found = symbols_shift(&r->symbols, first, places);
    if (r->mode.is_untaken || r->mode.is_checking)
        return PLACEHOLDER;
    return found != NULL ? value_of(r, found, at)
                         : REFUSE(r, at, "nothing is declared %ld place%s from '%s'", places,
                                  plural(places), first->source->name);
}

static term delayed(resolver *r, term state, term lag, position at)
{
    if (state == NO_TERM || lag == NO_TERM)
        return NO_TERM;
    return r->mode.is_untaken || r->mode.is_checking
               ? PLACEHOLDER
               : lagged_term(r->model, NO_TERM, state, lag, at, r->why);
}

static term resolve_shift(resolver *r, const syntax *tree, scope inside, bool has_lag)
{
    if (tree->count != 2U + has_lag)
        return REFUSE(r, tree->at, "expected %s",
                      has_lag ? "del_shft(state, places, lag)" : "shift(name, places)");
    const symbol *first = named_value(r, &tree->operands[0]);
    long places = 0;
    const count_status status =
        first != NULL ? resolve_count(r, &places, &tree->operands[1], inside) : COUNT_FAILED;
    if (status != COUNT_KNOWN)
        return status == COUNT_OPEN ? PLACEHOLDER : NO_TERM;
    const term value = shifted(r, first, places, tree->at);
    if (!has_lag || value == NO_TERM)
        return value;
    return delayed(r, value, resolve(r, &tree->operands[2], inside), tree->at);
}

/* A table's value `shift` points after a point. A formula is written out only where it is needed,
 * so that its table may be of any length. */
static term table_point(resolver *r, symbol *found, term point, slong shift, position at)
{
    const lookup_table *table = found->source->table;
    if (table->values != NULL)
        return lookup_value(r->graph, table, point, shift);
    const term place = graph_add(r->graph, point, graph_fraction(r->graph, shift, 1));
    const term argument = lookup_argument(r->graph, table, place);
    return expand(r, found, &argument, at);
}

static term call_table(resolver *r, symbol *found, term x, position at)
{
    const lookup_table *table = found->source->table;
    if (r->mode.is_checking)
        return PLACEHOLDER;
    if (table->values != NULL && graph_value(r->graph, x) == NULL) {
        if (table->count > LOOKUP_MAX_SEARCHED)
            return REFUSE(r, at,
                          "with an argument that is no number, a table from a file is past the "
                          "limit of %d points",
                          LOOKUP_MAX_SEARCHED);
        r->work += table->count;
    }
    const lookup_place place = lookup_locate(r->graph, table, x);
    term ends[2] = {NO_TERM, NO_TERM};
    for (slong k = 0; k < 2; k++) {
        if ((ends[k] = table_point(r, found, place.interval, k, at)) == NO_TERM)
            return NO_TERM;
        if (place.fraction == (k == 0 ? TERM_ZERO : TERM_ONE))
            return ends[k];
    }
    return lookup_join(r->graph, table, place, ends);
}

static term table_entry(resolver *r, const syntax *name, long entry)
{
    symbol *found = named(r, name, STATEMENT_TABLE, STATEMENT_TABLE, "a table");
    if (found == NULL)
        return NO_TERM;
    if (entry >= found->source->table->count)
        return REFUSE(r, name->at, "the table '%s' is too short: it needs at least %ld points",
                      name->name, entry + 1);
    return table_point(r, found, graph_fraction(r->graph, entry, 1), 0, name->at);
}

/* What a weight of output i multiplies: the source at a place, perhaps delayed or in a function. */
static term network_input(resolver *r, const network *net, long i, long entry, long place)
{
    const symbol *source = named_value(r, net->source);
    term x[2] = {source != NULL ? shifted(r, source, place, net->source->at) : NO_TERM, NO_TERM};
    if (x[0] != NO_TERM && net->lags != NULL)
        return delayed(r, x[0], table_entry(r, net->lags, entry), net->lags->at);
    if (x[0] == NO_TERM || net->function == NULL)
        return x[0];
    const symbol *target = named_value(r, net->target);
    if (target == NULL || (x[1] = shifted(r, target, i, net->target->at)) == NO_TERM)
        return NO_TERM;
    symbol *function =
        named(r, net->function, STATEMENT_FUNCTION, STATEMENT_FUNCTION, "a function");
    if (function != NULL && function->source->arguments.count != 2)
        return REFUSE(r, net->function->at, "this function must take two arguments");
    return function != NULL ? expand(r, function, x, net->function->at) : NO_TERM;
}

static term network_output(resolver *r, const network *net, long i)
{
    term total = TERM_ZERO;
    for (long k = 0; k < net->inputs && has_room(r, net->weights->at); k++) {
        const long entry = network_entry(net, i, k);
        long place = network_source(net, i, k);
        const count_status status =
            net->indices == NULL
                ? COUNT_KNOWN
                : to_count(r, &place, table_entry(r, net->indices, entry), net->indices->at);
        if (status != COUNT_KNOWN)
            return status == COUNT_OPEN ? PLACEHOLDER : NO_TERM;
        const term weight = place >= 0 ? table_entry(r, net->weights, entry) : TERM_ZERO;
        if (weight == TERM_ZERO)
            continue;
        const term input = weight != NO_TERM ? network_input(r, net, i, entry, place) : NO_TERM;
        if (input == NO_TERM)
            return NO_TERM;
        total = graph_add(r->graph, total, graph_mul(r->graph, weight, input));
    }
    return has_room(r, net->weights->at) ? total : NO_TERM;
}

/* As in XPPAUT, it is 0 beyond its ends. */
static term call_network(resolver *r, symbol *found, term index, position at)
{
    network net;
    long i = 0;
    if (!network_init(&net, &found->source->value, r->why))
        return NO_TERM;
    const count_status status = to_count(r, &i, index, at);
    if (status != COUNT_KNOWN || r->mode.is_checking)
        return status == COUNT_FAILED ? NO_TERM : PLACEHOLDER;
    check_order(r, found->source, at);
    if (net.function != NULL)
        warn_at(r->differences, net.function->at,
                "this function gets the arguments that XPPAUT's manual gives it, but in XPPAUT "
                "itself it does not; write the sum with sum and shift");
    return i >= 0 && i < net.outputs ? network_output(r, &net, i) : TERM_ZERO;
}

static term call_own(resolver *r, symbol *found, const term *arguments, position at)
{
    if (found->source->kind == STATEMENT_TABLE)
        return call_table(r, found, *arguments, at);
    if (found->source->kind == STATEMENT_NETWORK)
        return call_network(r, found, *arguments, at);
    return expand(r, found, arguments, at);
}

static term call_builtin(resolver *r, const syntax *tree, const builtin *known,
                         const term *arguments)
{
    if (strcasecmp(tree->name, "mod") == 0 && !r->mode.is_checking)
        note(&r->moduli, arguments[1], tree->at);
    r->statements->xppaut.would_refuse |= strcasecmp(tree->name, "cbrt") == 0;
    return builtin_apply(r->graph, known, arguments);
}

/* A call of what is no function of numbers. */
static term resolve_other_call(resolver *r, const syntax *tree, scope inside, bool is_defined)
{
    const bool is_memory = strcasecmp(tree->name, "memory") == 0;
    if (is_memory || strcasecmp(tree->name, "delay") == 0)
        return resolve_lagged(r, tree, inside, is_memory);
    const bool is_shift = strcasecmp(tree->name, "shift") == 0;
    if (is_shift || strcasecmp(tree->name, "del_shft") == 0)
        return resolve_shift(r, tree, inside, !is_shift);
    if (builtin_is_unsupported(tree->name))
        return REFUSE(r, tree->at, "the function '%s' is not supported", tree->name);
    if (is_defined)
        return REFUSE(r, tree->at, "'%s' is not a function; to multiply, write %s*(...)",
                      tree->name, tree->name);
    if (strcasecmp(tree->name, "sum") == 0)
        return REFUSE(r, tree->at, "expected sum(first, last)of(term)");
    return unknown(r, "function", tree->name, tree->at);
}

static term resolve_call(resolver *r, const syntax *tree, scope inside)
{
    size_t matches = 0;
    symbol *found = symbols_find(&r->symbols, tree->name, &matches);
    const builtin *known = builtin_find(tree->name);
    const bool own = found != NULL && found->source->kind >= STATEMENT_FUNCTION &&
                     (known == NULL || strcmp(found->source->name, tree->name) == 0);
    if (!own && known == NULL)
        return resolve_other_call(r, tree, inside, found != NULL);
    const size_t arity = own ? FLINT_MAX(found->source->arguments.count, 1) : builtin_arity(known);
    if (tree->count != arity)
        return REFUSE(r, tree->at, "'%s' takes %zu argument%s, not %zu", tree->name, arity,
                      plural((long)arity), tree->count);
    term arguments[MODEL_MAX_ARGUMENTS];
    if (!resolve_operands(r, arguments, tree, inside) ||
        (own && !is_unambiguous(r, found, matches, tree->name, tree->at)))
        return NO_TERM;
    return own ? call_own(r, found, arguments, tree->at) : call_builtin(r, tree, known, arguments);
}

/* A condition may be what keeps a shift within its array. */
static term resolve_if(resolver *r, const syntax *tree, scope inside)
{
    term x[3] = {resolve(r, &tree->operands[0], inside), NO_TERM, NO_TERM};
    const bool was_untaken = r->mode.is_untaken;
    for (size_t k = 1; k < 3 && x[k - 1] != NO_TERM; k++) {
        r->mode.is_untaken |=
            graph_value(r->graph, x[0]) != NULL && (x[0] == TERM_ZERO) == (k == 1);
        x[k] = resolve(r, &tree->operands[k], inside);
        r->mode.is_untaken = was_untaken;
    }
    return x[2] != NO_TERM ? operator_apply(r->graph, SYNTAX_IF, x) : NO_TERM;
}

static term resolve_node(resolver *r, const syntax *tree, scope inside)
{
    switch (tree->kind) {
    case SYNTAX_NUMBER:
        return graph_number(r->graph, tree->value);
    case SYNTAX_NAME:
        return resolve_name(r, tree, inside);
    case SYNTAX_CALL:
        return resolve_call(r, tree, inside);
    case SYNTAX_SUM:
        return resolve_sum(r, tree, inside);
    case SYNTAX_IF:
        return resolve_if(r, tree, inside);
    default:
        break;
    }
    term operands[2] = {NO_TERM, NO_TERM};
    if (!resolve_operands(r, operands, tree, inside))
        return NO_TERM;
    /* Within a function, a zero may come from an argument and lie in a branch not taken. */
    if (tree->kind == SYNTAX_DIVIDE && operands[1] == TERM_ZERO && inside.names->count == 0 &&
        !r->mode.is_untaken)
        return REFUSE(r, tree->at, "division by zero");
    if (tree->kind == SYNTAX_DIVIDE && !r->mode.is_checking && !r->mode.is_untaken)
        note(&r->divisors, operands[1], tree->at);
    return operator_apply(r->graph, tree->kind, operands);
}

static term resolve(resolver *r, const syntax *tree, scope inside)
{
    if (!has_room(r, tree->at))
        return NO_TERM;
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

/* A table's formula is tried at its first point, and a network at its first output. */
static term resolve_definition(resolver *r, symbol *own)
{
    const statement *s = own->source;
    if (s->kind == STATEMENT_TABLE)
        return table_point(r, own, TERM_ZERO, 0, s->at);
    if (s->kind == STATEMENT_NETWORK)
        return call_network(r, own, TERM_ZERO, s->at);
    term placeholders[MODEL_MAX_ARGUMENTS];
    for (size_t i = 0; i < MODEL_MAX_ARGUMENTS; i++)
        placeholders[i] = PLACEHOLDER;
    r->mode.is_checking = s->kind == STATEMENT_FUNCTION;
    const term value = expand(r, own, placeholders, s->at);
    r->mode = PLAIN;
    return value;
}

term resolve_statement(resolver *r, const statement *s)
{
    r->quantities.count = 0;
    if (s->kind < STATEMENT_DERIVED || s->kind > STATEMENT_NETWORK)
        return resolve_expression(r, &s->value);
    term value = NO_TERM;
    do
        value = resolve_definition(r, symbols_find(&r->symbols, s->name, NULL));
    while (value == NO_TERM && finish_chain(r));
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
