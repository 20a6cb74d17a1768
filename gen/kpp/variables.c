#include "kpp/variables.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "kpp/laws.h"

#define REFUSE(store, at, ...) (fault_record((store)->why, (at), __VA_ARGS__), real_value(NO_TERM))

void store_init(variable_store *store, model *m, const mechanism *k, const parameter_plan *plan,
                fault *why)
{
    *store = (variable_store){.model = m,
                              .mechanism = k,
                              .plan = plan,
                              .language = mechanism_language(k),
                              .phase = PHASE_START,
                              .why = why};
    store->globals.ignores_case = true;
    for (size_t i = 0; i < k->species_count; i++)
        store_add(store, NULL, k->species[i].name, k->species[i].at)->species = &k->species[i];
}

void store_clear(variable_store *store)
{
    for (size_t i = 0; i < store->count; i++) {
        free(store->variables[i]->name);
        free(store->variables[i]->unreadable);
        name_table_clear(&store->variables[i]->elements);
        free(store->variables[i]);
    }
    free(store->variables);
    free(store->candidates);
    name_table_clear(&store->globals);
}

variable *store_find(const variable_store *store, const char *name)
{
    const size_t *place = store->locals != NULL ? name_table_find(store->locals, name) : NULL;
    if (place == NULL)
        place = name_table_find(&store->globals, name);
    return place != NULL ? store->variables[*place] : NULL;
}

variable *store_add(variable_store *store, name_table *scope, const char *name, position at)
{
    variable *v = memory_new(1, sizeof *v);
    *v = (variable){
        .name = string_copy(name), .number = store->count, .at = at, .value = real_value(NO_TERM)};
    v->is_local = scope != NULL && scope == store->locals;
    if (scope != NULL)
        name_table_add(scope, name, store->count);
    store->variables = memory_extend(store->variables, store->count, sizeof(variable *));
    store->variables[store->count++] = v;
    return v;
}

variable *store_name(variable_store *store, const char *name, position at)
{
    variable *v = store_find(store, name);
    if (v == NULL)
        return store_add(store, &store->globals, name, at);
    if (store->language >= LANGUAGE_C && store->locals == NULL && strcmp(v->name, name) != 0) {
        fault_record(store->why, at,
                     "'%s' and '%s' differ only in letter case, which is not supported", name,
                     v->name);
        return NULL;
    }
    return v;
}

variable *store_element(variable_store *store, variable *array, code_value index, position at)
{
    const fmpq *known = index.is_integer ? graph_value(&store->model->graph, index.term) : NULL;
    if (known == NULL || !fmpz_fits_si(fmpq_numref(known))) {
        fault_record(store->why, at, "an index of '%s' must be an integer whose value is given",
                     array->name);
        return NULL;
    }
    const long place = fmpz_get_si(fmpq_numref(known));
    if (place < 0 || (array->is_declared && (place < array->first || place > array->last))) {
        fault_record(store->why, at, "the index %ld is negative, or outside the array '%s'", place,
                     array->name);
        return NULL;
    }
    char name[SCANNER_MAX_NAME + 32];
    snprintf(name, sizeof name, "%.*s_%ld", SCANNER_MAX_NAME, array->name, place);
    const size_t *earlier = name_table_find(&array->elements, name);
    if (earlier != NULL)
        return store->variables[*earlier];
    variable *element = store_add(store, &array->elements, name, at);
    element->is_local = array->is_local;
    element->is_integer = array->is_integer;
    element->is_declared = true;
    return element;
}

term truncated(graph *g, term x)
{
    const term below = graph_call(g, OP_FLOOR, x, NO_TERM);
    const term above = graph_neg(g, graph_call(g, OP_FLOOR, graph_neg(g, x), NO_TERM));
    return graph_select(g, graph_call(g, OP_STEP, x, NO_TERM), below, above);
}

static bool is_named(const variable *v, const char *name)
{
    return !v->is_local && v->species == NULL && strcasecmp(v->name, name) == 0;
}

/* The term that stands for `usual`, which is NO_TERM for a missing value. */
static term take_chance(variable_store *store, const variable *v, term usual, bool may_be_parameter)
{
    graph *g = &store->model->graph;
    const size_t chance = store->chances++;
    const long *plan = store->plan->parameters;
    if (plan != NULL ? plan[chance] < 0 : !may_be_parameter)
        return usual != NO_TERM ? usual : TERM_ONE;
    const long index = plan != NULL ? plan[chance] : (long)store->candidate_count;
    const term leaf = graph_leaf(g, OP_PARAMETER, (int)index);
    *APPEND(store->candidates, store->candidate_count) = (candidate){chance, v, leaf, usual};
    return leaf;
}

/* What KPP itself, or else the driver, gives to a variable that the code has not set. */
static code_value supply(variable_store *store, variable *v, position at)
{
    graph *g = &store->model->graph;
    if (v->is_local)
        return REFUSE(store, at, "'%s' is used before it has a value", v->name);
    const bool is_time = is_named(v, "TIME"), is_sun = is_named(v, "SUN");
    if ((is_time || is_sun) && store->phase == PHASE_START)
        return REFUSE(store, at, "%s has no value at the start; use it in F90_RCONST", v->name);
    if (is_time)
        return real_value(TERM_TIME);
    if (is_sun)
        return real_value(laws_sunlight(g, take_chance(store, v, graph_fraction(g, -1, 1), true)));
    const kpp_species *namesake =
        v->species == NULL ? mechanism_find(store->mechanism, v->name) : NULL;
    if (namesake != NULL && namesake->is_fixed)
        return variable_read(store, store->variables[namesake - store->mechanism->species], at);
    if (namesake != NULL && namesake->is_used && !v->is_declared)
        return REFUSE(store, at, "for the concentration of a species, write C(ind_%s)",
                      namesake->name);
    return (code_value){take_chance(store, v, NO_TERM, true), v->is_integer, NULL};
}

code_value variable_read(variable_store *store, variable *v, position at)
{
    if (v->unreadable != NULL)
        return REFUSE(store, at, "'%s' cannot be used: %.1000s", v->name, v->unreadable);
    if (v->is_array)
        return REFUSE(store, at, "the array '%s' needs an index", v->name);
    const long state = v->species != NULL ? store->plan->states[v->number] : -1;
    if (state >= 0 && store->phase == PHASE_RATES)
        return real_value(graph_leaf(&store->model->graph, OP_STATE, (int)state));
    if (v->value.term == NO_TERM)
        v->value = supply(store, v, at);
    if (v->set_in != store->phase)
        v->carried_into = store->phase;
    return v->value;
}

/* TEMP can be set wherever the code gives it a number; the times of the run cannot. */
static bool may_be_parameter(const variable_store *store, const variable *v)
{
    static const char *const NEVER[] = {"TSTART", "TEND", "DT", "CFACTOR"};
    for (size_t i = 0; i < COUNT_OF(NEVER); i++)
        if (is_named(v, NEVER[i]))
            return false;
    if (v->is_local || v->is_constant || v->is_integer ||
        (v->species != NULL && !v->species->is_fixed))
        return false;
    return store->phase == PHASE_START || is_named(v, "TEMP") || is_named(v, "SUN");
}

bool variable_assign(variable_store *store, variable *v, code_value value, position at)
{
    graph *g = &store->model->graph;
    if (v->is_constant && v->value.term != NO_TERM)
        return FAIL_AT(store->why, at, "'%s' is a constant", v->name);
    if (v->is_saved)
        return FAIL_AT(store->why, at,
                       "'%s' would keep this value for the next call, which is not supported",
                       v->name);
    if (is_named(v, "TIME"))
        return store->phase == PHASE_START ||
               FAIL_AT(store->why, at, "the rates may not change TIME");
    if (v->species != NULL && !v->species->is_fixed && store->phase == PHASE_RATES)
        return FAIL_AT(store->why, at, "the rates may not change the species '%s'", v->name);
    if (v->carried_into == store->phase)
        return FAIL_AT(
            store->why, at,
            "'%s' is used before it is set here, so the result would depend on how often "
            "the code is run; set it first",
            v->name);
    if (is_named(v, "SUN") && store->phase == PHASE_START)
        warn_at(&store->model->warnings, at,
                "SUN keeps this value, although KPP's own drivers would go on to its daily cycle");
    if (v->is_integer && !value.is_integer)
        value.term = truncated(g, value.term);
    value.is_integer = v->is_integer;
    value.term = take_chance(store, v, value.term,
                             graph_value(g, value.term) != NULL && may_be_parameter(store, v));
    v->value = value;
    v->set_in = store->phase;
    return true;
}
