#include "kpp/kpp.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "kpp/parameters.h"
#include "kpp/program.h"
#include "kpp/sections.h"
#include "model/evaluate.h"

/* The value of a line of #INITVALUES, or `absent`. */
static bool read_given(term *value, evaluator *e, const code_line *line, term absent)
{
    *value = line->text != NULL ? expression_of_line(e, line).term : absent;
    return line->text == NULL || *value != NO_TERM;
}

/* A fixed species that is given no value is left to the driver. */
static bool read_starts(evaluator *e, position top)
{
    variable_store *store = &e->store;
    const mechanism *k = store->mechanism;
    term factor = NO_TERM, usual[2] = {NO_TERM, NO_TERM};
    bool ok = read_given(&factor, e, &k->factor, TERM_ONE) &&
              variable_assign(store, store_add(store, &store->globals, "CFACTOR", top),
                              real_value(factor), top) &&
              read_given(usual, e, &k->variable_start, TERM_ZERO) &&
              read_given(usual + 1, e, &k->fixed_start, NO_TERM);
    for (size_t i = 0; ok && i < k->species_count; i++) {
        const kpp_species *species = &k->species[i];
        term start = NO_TERM;
        ok = read_given(&start, e, &species->start, usual[species->is_fixed]);
        if (!ok || start == NO_TERM)
            continue;
        start = graph_mul(&store->model->graph, start, factor);
        model_note_term(store->model, start, species->at);
        ok = variable_assign(store, store->variables[i], real_value(start), species->at);
    }
    return ok;
}

/* The fixed species come first in the product, so that it is a constant as far as it can be. */
static term mass_action(variable_store *store, const kpp_reaction *reaction, term coefficient)
{
    graph *g = &store->model->graph;
    term rate = coefficient;
    for (int takes_fixed = 1; takes_fixed >= 0; takes_fixed--) {
        for (size_t i = 0; i < reaction->reactant_count; i++) {
            const kpp_participant *reactant = &reaction->participants[i];
            variable *own = store->variables[reactant->species];
            if (own->species->is_fixed != takes_fixed)
                continue;
            const term amount = variable_read(store, own, reaction->rate.at).term;
            if (amount == NO_TERM)
                return NO_TERM;
            rate = graph_mul(g, rate, graph_pow(g, amount, graph_number(g, reactant->amount)));
        }
    }
    return rate;
}

/* `changes` has a zero for each species, and is left so. A catalyst's gain and loss cancel there.
 */
static void add_changes(variable_store *store, const kpp_reaction *reaction, term rate,
                        fmpq *changes)
{
    model *m = store->model;
    for (size_t i = 0; i < reaction->count; i++) {
        fmpq *change = changes + reaction->participants[i].species;
        (i < reaction->reactant_count ? fmpq_sub : fmpq_add)(change, change,
                                                             reaction->participants[i].amount);
    }
    for (size_t i = 0; i < reaction->count; i++) {
        const size_t species = reaction->participants[i].species;
        const long state = store->plan->states[species];
        if (state >= 0) {
            const term amount = graph_number(&m->graph, changes + species);
            model_note_term(m, amount, reaction->rate.at);
            m->rates.terms[state] =
                graph_add(&m->graph, m->rates.terms[state], graph_mul(&m->graph, amount, rate));
        }
        fmpq_zero(changes + species);
    }
}

/* A rate may use an earlier one, as RCONST(n). */
static bool add_reactions(evaluator *e, position top)
{
    variable_store *store = &e->store;
    const mechanism *k = store->mechanism;
    variable *coefficients = store_add(store, &store->globals, "RCONST", top);
    coefficients->is_array = coefficients->is_local = true;
    fmpq *changes = _fmpq_vec_init((slong)k->species_count);
    bool ok = true;
    for (size_t i = 0; ok && i < k->reaction_count; i++) {
        const kpp_reaction *reaction = &k->reactions[i];
        const term coefficient = expression_of_line(e, &reaction->rate).term;
        const term rate =
            coefficient != NO_TERM ? mass_action(store, reaction, coefficient) : NO_TERM;
        ok = rate != NO_TERM;
        if (!ok)
            break;
        const code_value index = {graph_fraction(&store->model->graph, (slong)i + 1, 1), true,
                                  NULL};
        store_element(store, coefficients, index, top)->value = real_value(coefficient);
        add_changes(store, reaction, rate, changes);
        ok = evaluator_has_room(e, reaction->rate.at);
    }
    _fmpq_vec_clear(changes, (slong)k->species_count);
    return ok;
}

static bool add_states(model *m, const mechanism *k, const parameter_plan *plan, fault *why)
{
    for (size_t i = 0; i < k->species_count; i++) {
        if (plan->states[i] < 0)
            continue;
        if (m->rates.count == MODEL_MAX_STATES)
            return FAIL_AT(why, k->species[i].at, "the model is past the limit of %d states",
                           MODEL_MAX_STATES);
        char *name = string_copy(k->species[i].name);
        string_list_absorb(&m->names, name);
        graph_leaf(&m->graph, OP_STATE, (int)m->rates.count);
        named_terms_add(&m->rates, name, TERM_ZERO);
    }
    model_allot_states(m);
    return true;
}

/* The times do not follow --set, so they take the parameters' own values. */
static bool read_time(fmpq_t time, const variable_store *store, const char *name)
{
    model *m = store->model;
    const variable *v = store_find(store, name);
    if (v == NULL || v->set_in == PHASE_NONE)
        return true;
    term value = v->value.term, *replacement = graph_no_replacements(&m->graph);
    for (size_t i = 0; i < store->candidate_count; i++)
        replacement[store->candidates[i].leaf] = store->candidates[i].usual;
    graph_substitute(&m->graph, &value, 1, replacement);
    free(replacement);
    if (graph_value(&m->graph, value) == NULL)
        return FAIL_AT(store->why, v->at, "%s must be a rational number that the mechanism gives",
                       name);
    fmpq_set(time, graph_value(&m->graph, value));
    return true;
}

static bool read_times(const variable_store *store)
{
    model *m = store->model;
    if (!read_time(m->start_time, store, "TSTART") || !read_time(m->spacing, store, "DT"))
        return false;
    fmpq_abs(m->spacing, m->spacing);
    fmpq_add(m->duration, m->duration, m->start_time);
    const bool ok = read_time(m->duration, store, "TEND");
    fmpq_sub(m->duration, m->duration, m->start_time);
    return ok;
}

static bool follow_mechanism(code_program *p, position top)
{
    variable_store *store = &p->evaluator.store;
    model *m = store->model;
    bool ok =
        add_states(m, store->mechanism, store->plan, store->why) && read_starts(&p->evaluator, top);
    for (inline_kind kind = 0; ok && kind <= INLINE_INIT; kind++)
        ok = program_follow(p, kind);
    for (size_t i = 0; ok && i < store->mechanism->species_count; i++) {
        const long state = store->plan->states[i];
        if (state >= 0) {
            m->starts[state] = store->variables[i]->value.term;
            m->equations_at[state] = store->variables[i]->at;
        }
    }
    store->phase = PHASE_RATES;
    return ok && program_follow(p, INLINE_RCONST) && add_reactions(&p->evaluator, top) &&
           read_times(store);
}

static bool build(model *m, const mechanism *k, position top, fault *why)
{
    parameter_plan plan;
    plan_init(&plan, k);
    code_program p;
    program_init(&p, m, k, &plan, why);
    bool ok = follow_mechanism(&p, top);
    if (ok) {
        plan_choose(&plan, &p.evaluator.store);
        program_clear(&p);
        model_restart(m);
        program_init(&p, m, k, &plan, why);
        ok = follow_mechanism(&p, top);
    }
    if (ok) {
        parameters_add(&p.evaluator.store);
        program_warn_of_unused(&p);
    }
    program_clear(&p);
    plan_clear(&plan);
    return ok && (m->rates.count > 0 || FAIL_AT(why, top, "the mechanism has no variable species"));
}

bool kpp_parse(model *m, fault *why)
{
    const position top = inputs_scanner(&m->inputs, 0).at;
    mechanism k;
    mechanism_init(&k);
    const bool ok =
        sections_read(&k, m, why) &&
        (k.reaction_count > 0 || FAIL_AT(why, top, "the mechanism has no #EQUATIONS")) &&
        build(m, &k, top, why);
    mechanism_clear(&k);
    return ok;
}
