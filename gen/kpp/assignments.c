#include "kpp/assignments.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"

static const char *const REALS[] = {"real",     "double", "doubleprecision",
                                    "kpp_real", "float",  "dimension"};
static const char *const INTEGERS[] = {"integer", "int"};
static const char *const OTHERS[] = {"logical", "character", "complex", "type", "char"};
static const char *const QUALIFIERS[] = {"const", "static", "extern"};

bool is_assignment(scanner in)
{
    const size_t length = code_name_length(&in);
    scanner_advance(&in, length);
    code_skip_brackets(&in);
    return length > 0 && code_accept(&in, "=") && *in.next != '=' && *in.next != '>';
}

static bool assign_element(evaluator *e, variable *array, long place, code_value value, position at)
{
    const code_value index = {graph_fraction(&e->store.model->graph, place, 1), true, NULL};
    variable *element =
        evaluator_has_room(e, at) ? store_element(&e->store, array, index, at) : NULL;
    if (element == NULL)
        return false;
    element->is_constant = array->is_constant;
    return variable_assign(&e->store, element, value, at);
}

/* One value for all the elements, or a list of values in (/ /) or [ ]. */
static bool assign_array(evaluator *e, variable *array, scanner *in, position at)
{
    fault *why = e->store.why;
    if (!array->is_declared || array->last == LONG_MAX)
        return FAIL_AT(why, at, "the array '%s' is not declared with its length", array->name);
    const char *closing = code_accept(in, "(/") ? "/)" : code_accept(in, "[") ? "]" : NULL;
    code_value value = real_value(NO_TERM);
    for (long place = array->first; place <= array->last; place++) {
        if (place > array->first && closing != NULL && !code_accept(in, ","))
            return FAIL_AT(why, in->at, "the array '%s' needs more values", array->name);
        if (place == array->first || closing != NULL)
            value = expression_read(e, in);
        if (value.term == NO_TERM || !assign_element(e, array, place, value, at))
            return false;
    }
    return closing == NULL || code_expect(in, closing, why);
}

static bool assign(evaluator *e, variable *v, scanner *in, position at)
{
    if (v->is_array)
        return assign_array(e, v, in, at);
    const code_value value = expression_read(e, in);
    return value.term != NO_TERM && variable_assign(&e->store, v, value, at);
}

/* C(:) = ..., or the same for VAR or FIX. */
static bool assign_concentrations(evaluator *e, const char *name, scanner *in, position at)
{
    const mechanism *k = e->store.mechanism;
    const code_value value = expression_read(e, in);
    bool ok = value.term != NO_TERM;
    for (size_t i = 0; ok && i < k->species_count; i++)
        if (strcasecmp(name, k->species[i].is_fixed ? "VAR" : "FIX") != 0)
            ok = evaluator_has_room(e, at) &&
                 variable_assign(&e->store, e->store.variables[i], value, at);
    return ok;
}

static bool is_solver_setting(scanner in)
{
    static const char *const NAMES[] = {"RTOL",      "ATOL",   "STEPMIN", "STEPMAX",
                                        "STEPSTART", "ICNTRL", "RCNTRL",  "Autonomous"};
    return code_accept_any(&in, NAMES, COUNT_OF(NAMES));
}

static bool follow_named(evaluator *e, const char *name, scanner *in)
{
    variable_store *store = &e->store;
    const position at = in->at;
    const variable *known = store_find(store, name);
    const bool is_own = known != NULL && known->is_declared;
    if (!is_own && is_solver_setting(*in)) {
        warn_at(
            &store->model->warnings, at,
            "skipped %s, which steers KPP's integrator; solve has --rtol, --atol and --max-step",
            name);
        return true;
    }
    if (known != NULL && known->unreadable != NULL) {
        warn_at(&store->model->warnings, at, "skipped the value of '%s', which no rate can use",
                name);
        return true;
    }
    if (strcasecmp(name, "RCONST") == 0)
        return FAIL_AT(store->why, at,
                       "code may not set RCONST; give each rate after its equation");
    scanner whole = *in;
    scanner_advance(&whole, strlen(name));
    const bool is_section =
        code_accept(&whole, "(") && code_accept(&whole, ":") && code_accept(&whole, ")");
    const bool is_all =
        is_section || (!is_own && strcasecmp(name, "Y") != 0 && code_peek(&whole) == '=');
    if (is_all && expression_is_concentrations(e, name))
        return code_expect(&whole, "=", store->why) && assign_concentrations(e, name, &whole, at) &&
               code_expect_end(&whole, store->why);
    variable *v = is_section ? store_name(store, name, at) : expression_variable(e, in);
    if (is_section)
        *in = whole;
    if (v != NULL && is_section && !v->is_array)
        return FAIL_AT(store->why, at, "the array '%s' is not declared with its length", name);
    return v != NULL && code_expect(in, "=", store->why) && assign(e, v, in, at) &&
           code_expect_end(in, store->why);
}

bool assignment_follow(evaluator *e, scanner *in)
{
    code_peek(in);
    scanner ahead = *in;
    char *name = code_name(&ahead, e->store.why);
    const bool ok = name != NULL && follow_named(e, name, in);
    free(name);
    return ok;
}

bool is_declaration(scanner in)
{
    return code_accept_any(&in, REALS, COUNT_OF(REALS)) ||
           code_accept_any(&in, INTEGERS, COUNT_OF(INTEGERS)) ||
           code_accept_any(&in, OTHERS, COUNT_OF(OTHERS)) ||
           code_accept_any(&in, QUALIFIERS, COUNT_OF(QUALIFIERS));
}

/* What a declaration says of all its variables. */
typedef struct {
    bool is_number, is_integer, is_constant;
    scanner bounds; /* at the bracket after "dimension"; its text is NULL if there is none */
} declared_type;

static declared_type read_type(scanner *in)
{
    declared_type type = {.is_constant = code_accept_word(in, "const")};
    while (code_accept_any(in, QUALIFIERS, COUNT_OF(QUALIFIERS)))
        continue;
    type.is_integer = code_accept_any(in, INTEGERS, COUNT_OF(INTEGERS));
    type.is_number = type.is_integer || code_accept_any(in, REALS, COUNT_OF(REALS));
    if (!type.is_number)
        scanner_advance(in, code_name_length(in));
    code_accept_word(in, "precision");
    if (code_accept(in, "*"))
        scanner_advance(in, strspn(in->next, "0123456789"));
    code_skip_brackets(in);
    while (code_accept(in, ",")) {
        if (code_accept_word(in, "parameter"))
            type.is_constant = true;
        else if (code_accept_word(in, "dimension"))
            type.bounds = *in;
        else if (code_accept_word(in, "pointer"))
            type.is_number = false;
        else
            scanner_advance(in, code_name_length(in));
        code_skip_brackets(in);
    }
    code_accept(in, "::");
    return type;
}

static bool read_bound(evaluator *e, long *bound, scanner *in)
{
    const code_value value = expression_read(e, in);
    const fmpq *known =
        value.term != NO_TERM ? graph_value(&e->store.model->graph, value.term) : NULL;
    if (known == NULL || !value.is_integer || fmpz_bits(fmpq_numref(known)) > 31)
        return false;
    *bound = fmpz_get_si(fmpq_numref(known));
    return true;
}

/* A length that the code does not give, such as NSPEC, leaves the array without an end. */
static void read_bounds(evaluator *e, variable *v, scanner in)
{
    const bool starts_at_zero = code_peek(&in) == '[';
    scanner_advance(&in, 1);
    v->is_array = true;
    v->first = !starts_at_zero;
    long bound = 0;
    bool is_known = read_bound(e, &bound, &in);
    if (is_known && code_accept(&in, ":")) {
        v->first = bound;
        is_known = read_bound(e, &bound, &in);
    }
    v->last = is_known ? bound - starts_at_zero : LONG_MAX;
}

/* Moves to the comma before the next variable, or to the end. */
static void skip_entity(scanner *in)
{
    while (code_peek(in) != '\0' && *in->next != ',')
        if (!code_skip_brackets(in))
            scanner_advance(in, 1);
}

/* A first value is given once, whenever the declaration is met. */
static void read_first_value(evaluator *e, variable *v, scanner in)
{
    const code_phase phase = e->store.phase;
    e->store.phase = PHASE_START;
    if (!assign(e, v, &in, v->at) || (code_peek(&in) != ',' && !code_expect_end(&in, e->store.why)))
        v->unreadable = string_copy(e->store.why->message);
    else if (v->is_local && !v->is_constant)
        v->is_saved = true;
    e->store.phase = phase;
}

static bool declare(evaluator *e, const declared_type *type, const char *name, scanner *in,
                    position at)
{
    variable_store *store = &e->store;
    name_table *scope = store->locals != NULL ? store->locals : &store->globals;
    variable *v = name_table_find(scope, name) != NULL ? store_find(store, name)
                                                       : store_add(store, scope, name, at);
    if (v->is_declared || (store->locals != NULL && !v->is_local)) {
        /* An argument keeps the type that its caller gave it. C declares a name in two places. */
        return store->locals != NULL || (store->language == LANGUAGE_C && code_peek(in) != '=') ||
               FAIL_AT(store->why, at, "'%s' is already declared, at %.200s:%d", name, v->at.file,
                       v->at.line);
    }
    v->is_declared = true;
    v->is_integer = type->is_integer;
    v->value.is_integer &= type->is_integer;
    v->is_constant = type->is_constant;
    const scanner own_bounds = *in;
    if (code_skip_brackets(in))
        read_bounds(e, v, own_bounds);
    else if (type->bounds.next != NULL)
        read_bounds(e, v, type->bounds);
    if (!type->is_number)
        v->unreadable = string_copy("only real and integer variables are supported");
    else if (code_accept(in, "="))
        read_first_value(e, v, *in);
    return true;
}

bool declaration_follow(evaluator *e, scanner *in)
{
    const declared_type type = read_type(in);
    bool ok = true;
    do {
        code_peek(in);
        const position at = in->at;
        char *name = code_name(in, e->store.why);
        ok = name != NULL && evaluator_has_room(e, at) && declare(e, &type, name, in, at);
        free(name);
        skip_entity(in);
    } while (ok && code_accept(in, ","));
    return ok;
}
