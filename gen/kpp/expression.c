#include "kpp/expression.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/syntax.h"

/* Functions are written out in full, so a short file can stand for a vast expression. */
enum { MAX_WORK = 2 * GRAPH_MAX_NODES };

#define REFUSE(e, at, ...) (fault_record((e)->store.why, (at), __VA_ARGS__), real_value(NO_TERM))

static graph *graph_of(const evaluator *e)
{
    return &e->store.model->graph;
}

bool evaluator_has_room(evaluator *e, position at)
{
    return (++e->work <= MAX_WORK && graph_of(e)->count <= GRAPH_MAX_NODES) ||
           FAIL_AT(e->store.why, at,
                   "written out, the mechanism is past the limit of %d operations",
                   GRAPH_MAX_NODES);
}

/* A kind, as in 1.5_dp, changes nothing: every number is read exactly. */
static code_value read_number(evaluator *e, scanner *in)
{
    const position at = in->at;
    fmpq_t exact;
    fmpq_init(exact);
    decimal_form form;
    code_value value = real_value(NO_TERM);
    if (!decimal_scan(exact, &form, in->next)) {
        fault_record(e->store.why, at,
                     "this number is past the limit of %d digits and exponents up to %d",
                     DECIMAL_MAX_DIGITS, DECIMAL_MAX_EXPONENT);
    } else if (form.length == 0) {
        scanner_unexpected(in, "a number, a name or '('", e->store.why);
    } else {
        value.term = graph_number(graph_of(e), exact);
        value.is_integer =
            strspn(in->next, "0123456789") == form.length && e->store.language != LANGUAGE_MATLAB;
        model_note_term(e->store.model, value.term, at);
        scanner_advance(in, form.length);
        if (*in->next == '_' || (*in->next == 'f' && !isalnum((unsigned char)in->next[1])))
            scanner_advance(in, scanner_name_length(in));
    }
    fmpq_clear(exact);
    return value;
}

bool expression_is_concentrations(const evaluator *e, const char *name)
{
    static const char *const NAMES[] = {"C", "VAR", "FIX", "Y"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (strcasecmp(name, NAMES[i]) == 0)
            return store_find(&e->store, name) == NULL || !store_find(&e->store, name)->is_array;
    return false;
}

static bool opens_index(scanner *in)
{
    return code_peek(in) == '(' || *in->next == '[';
}

static code_value read_index(evaluator *e, scanner *in)
{
    const char *closing = *in->next == '(' ? ")" : "]";
    scanner_advance(in, 1);
    const code_value index = expression_read(e, in);
    return index.term != NO_TERM && code_expect(in, closing, e->store.why) ? index
                                                                           : real_value(NO_TERM);
}

/* An array that nothing declares is the driver's, if its index is a plain number. */
static variable *read_element(evaluator *e, scanner *in, const char *name, position at)
{
    variable_store *store = &e->store;
    const bool is_concentration = expression_is_concentrations(e, name);
    variable *array = store_find(store, name);
    scanner ahead = {in->next + 1, in->at};
    code_peek(&ahead);
    const size_t digits = strspn(ahead.next, "0123456789");
    scanner_advance(&ahead, digits);
    if (array == NULL && !is_concentration && digits > 0 &&
        strchr(")]", code_peek(&ahead)) != NULL) {
        array = store_add(store, &store->globals, name, at);
        array->is_array = true;
    }
    if (!is_concentration && (array == NULL || !array->is_array || array->unreadable != NULL)) {
        if (array != NULL && array->unreadable != NULL)
            variable_read(store, array, at);
        else
            fault_record(store->why, at, "'%s' is neither a known function nor an array", name);
        return NULL;
    }
    const code_value index = read_index(e, in);
    if (index.term == NO_TERM)
        return NULL;
    if (!is_concentration)
        return store_element(store, array, index, at);
    if (index.species != NULL)
        return store->variables[index.species - store->mechanism->species];
    fault_record(store->why, at, "expected a species' own index, as in %s(ind_O3)", name);
    return NULL;
}

variable *expression_variable(evaluator *e, scanner *in)
{
    code_peek(in);
    const position at = in->at;
    char *name = code_name(in, e->store.why);
    if (name == NULL)
        return NULL;
    variable *found =
        opens_index(in) ? read_element(e, in, name, at) : store_name(&e->store, name, at);
    free(name);
    return found;
}

static code_value call_intrinsic(evaluator *e, scanner *in, const char *name, position at)
{
    const intrinsic *function = intrinsic_find(name);
    code_value arguments[CODE_MAX_ARGUMENTS];
    size_t count = 0;
    scanner_advance(in, 1);
    do {
        if (count == 1 && intrinsic_takes_kind(function))
            scanner_advance(in, strcspn(in->next, "()"));
        else if ((arguments[count++] = expression_read(e, in)).term == NO_TERM)
            return real_value(NO_TERM);
    } while (count < CODE_MAX_ARGUMENTS && code_accept(in, ","));
    if (!code_expect(in, ")", e->store.why))
        return real_value(NO_TERM);
    const code_value value = intrinsic_apply(graph_of(e), function, arguments, count);
    return value.term != NO_TERM ? value
                                 : REFUSE(e, at, "'%s' does not take %zu argument%s", name, count,
                                          plural((long)count));
}

/* What follows "ind_" or "indf_", or NULL. */
static const char *indexed_species(const char *name)
{
    if (strncasecmp(name, "ind_", strlen("ind_")) != 0 &&
        strncasecmp(name, "indf_", strlen("indf_")) != 0)
        return NULL;
    return strchr(name, '_') + 1;
}

static code_value read_species_index(evaluator *e, const char *name, position at)
{
    const mechanism *k = e->store.mechanism;
    const kpp_species *species = mechanism_find(k, name);
    if (species == NULL)
        return REFUSE(e, at, "the species '%s' is not declared in #DEFVAR or #DEFFIX", name);
    return (code_value){graph_fraction(graph_of(e), species - k->species + 1, 1), true, species};
}

static code_value read_named(evaluator *e, scanner *in)
{
    const scanner start = *in;
    char *name = code_name(in, e->store.why);
    if (name == NULL)
        return real_value(NO_TERM);
    const variable *known = store_find(&e->store, name);
    const bool is_call = code_peek(in) == '(' && (known == NULL || !known->is_array);
    procedure *function = is_call ? procedures_find(&e->procedures, name) : NULL;
    code_value value = real_value(NO_TERM);
    if (function != NULL) {
        value = e->call(e, function, in, start.at);
    } else if (is_call && intrinsic_find(name) != NULL) {
        value = call_intrinsic(e, in, name, start.at);
    } else if (known == NULL && indexed_species(name) != NULL) {
        value = read_species_index(e, indexed_species(name), start.at);
    } else {
        *in = start;
        variable *v = expression_variable(e, in);
        if (v != NULL)
            value = variable_read(&e->store, v, start.at);
    }
    free(name);
    return value;
}

static code_value operate(evaluator *e, char symbol, code_value a, code_value b, position at)
{
    if (b.term == NO_TERM)
        return b;
    if (symbol == '/' && b.term == TERM_ZERO)
        return REFUSE(e, at, "division by zero");
    bool is_inexact = false;
    const code_value result = code_operate(graph_of(e), symbol, a, b, &is_inexact);
    if (is_inexact)
        warn_at(
            &e->store.model->warnings, at,
            "as in KPP's own code, this operation on integers drops its remainder; if that is not "
            "meant, give a number a decimal point");
    model_note_term(e->store.model, result.term, at);
    return result;
}

static code_value read_primary(evaluator *e, scanner *in)
{
    if (code_peek(in) == '(')
        return read_index(e, in);
    return code_name_length(in) > 0 ? read_named(e, in) : read_number(e, in);
}

/* Fortran's powers group from the right, and bind more tightly than a sign. */
static code_value read_factor(evaluator *e, scanner *in)
{
    code_peek(in);
    if (!evaluator_has_room(e, in->at))
        return real_value(NO_TERM);
    if (e->depth >= SYNTAX_MAX_NESTING)
        return REFUSE(e, in->at, "brackets and calls are nested past the limit of %d levels",
                      SYNTAX_MAX_NESTING);
    e->depth++;
    const position at = in->at;
    const char sign = *in->next;
    code_value value;
    if (code_accept(in, "-") || code_accept(in, "+")) {
        value = operate(e, sign, (code_value){TERM_ZERO, true, NULL}, read_factor(e, in), at);
    } else {
        value = read_primary(e, in);
        if (value.term != NO_TERM && code_accept(in, "**"))
            value = operate(e, '^', value, read_factor(e, in), at);
        /* MATLAB's group from the left. */
        while (value.term != NO_TERM && code_accept(in, "^")) {
            const bool is_signed = strchr("+-", code_peek(in)) != NULL;
            value =
                operate(e, '^', value, is_signed ? read_factor(e, in) : read_primary(e, in), at);
        }
    }
    e->depth--;
    return value;
}

static code_value read_chain(evaluator *e, scanner *in, bool is_sum)
{
    code_value value = is_sum ? read_chain(e, in, false) : read_factor(e, in);
    while (value.term != NO_TERM && code_peek(in) != '\0' &&
           strchr(is_sum ? "+-" : "*/", *in->next) != NULL && strncmp(in->next, "/)", 2) != 0) {
        const scanner symbol = *in;
        scanner_advance(in, 1);
        value = operate(e, *symbol.next, value,
                        is_sum ? read_chain(e, in, false) : read_factor(e, in), symbol.at);
    }
    return value;
}

code_value expression_read(evaluator *e, scanner *in)
{
    return read_chain(e, in, true);
}

code_value expression_of_line(evaluator *e, const code_line *line)
{
    scanner in = {line->text, line->at};
    const code_value value = expression_read(e, &in);
    return value.term != NO_TERM && code_expect_end(&in, e->store.why) ? value
                                                                       : real_value(NO_TERM);
}
