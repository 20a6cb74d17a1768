#include "kpp/parameters.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"

void plan_init(parameter_plan *plan, const mechanism *k)
{
    *plan = (parameter_plan){NULL, memory_new(k->species_count, sizeof(long))};
    long states = 0;
    for (size_t i = 0; i < k->species_count; i++)
        plan->states[i] = k->species[i].is_fixed ? -1 : states++;
}

void plan_clear(parameter_plan *plan)
{
    free(plan->parameters);
    free(plan->states);
}

/* Caller frees. */
static bool *find_needed(const model *m)
{
    const size_t n = m->rates.count;
    term *roots = memory_new(2 * n, sizeof *roots);
    for (size_t i = 0; i < n; i++) {
        roots[i] = m->rates.terms[i];
        roots[n + i] = m->starts[i];
    }
    bool *needed = graph_reachable(&m->graph, roots, 2 * n);
    free(roots);
    return needed;
}

/* A number that the code went on to replace is no parameter: --set would miss the later value. */
static bool is_kept(const candidate *c, const bool *needed)
{
    const variable *v = c->source;
    if (c->usual == NO_TERM || v->set_in == PHASE_NONE)
        return needed[c->leaf];
    return v->value.term == c->leaf &&
           (needed[c->leaf] || v->species != NULL || strcasecmp(v->name, "TEMP") == 0);
}

void plan_choose(parameter_plan *plan, const variable_store *store)
{
    const mechanism *k = store->mechanism;
    graph *g = &store->model->graph;
    bool *needed = find_needed(store->model);
    plan->parameters = memory_new(store->chances, sizeof(long));
    for (size_t i = 0; i < store->chances; i++)
        plan->parameters[i] = -1;
    long parameters = 0, states = 0;
    for (int takes_missing = 0; takes_missing < 2; takes_missing++) {
        for (size_t i = 0; i < store->candidate_count; i++) {
            const candidate *c = &store->candidates[i];
            if ((c->usual == NO_TERM) != takes_missing || !is_kept(c, needed))
                continue;
            plan->parameters[c->chance] = parameters++;
            const kpp_species *namesake = mechanism_find(k, c->source->name);
            long *state = namesake != NULL && !namesake->is_used
                              ? &plan->states[namesake - k->species]
                              : NULL;
            if (state != NULL && *state >= 0 && !needed[graph_leaf(g, OP_STATE, (int)*state)])
                *state = -1;
        }
    }
    for (size_t i = 0; i < k->species_count; i++)
        plan->states[i] = plan->states[i] >= 0 ? states++ : -1;
    free(needed);
}

/* The model's own copy. A variable that bears a species' name, or another's, gets a longer one. */
static const char *claim_name(model *m, name_table *taken, const variable *v)
{
    text name = {0};
    text_add(&name, v->name);
    while (v->species == NULL && !name_table_add(taken, text_string(&name), 0))
        text_add(&name, "_inline");
    string_list_absorb(&m->names, text_release(&name));
    return m->names.items[m->names.count - 1];
}

void parameters_add(const variable_store *store)
{
    model *m = store->model;
    const mechanism *k = store->mechanism;
    name_table taken = {.ignores_case = true};
    for (size_t i = 0; i < k->species_count; i++)
        if (k->species[i].is_fixed ? store->variables[i]->value.term != NO_TERM
                                   : store->plan->states[i] >= 0)
            name_table_add(&taken, k->species[i].name, 0);
    for (int takes_missing = 0; takes_missing < 2; takes_missing++) {
        for (size_t i = 0; i < store->candidate_count; i++) {
            const candidate *c = &store->candidates[i];
            if ((c->usual == NO_TERM) != takes_missing)
                continue;
            named_terms_add(&m->parameters, claim_name(m, &taken, c->source),
                            takes_missing ? TERM_ONE : c->usual);
            m->missing_count += (size_t)takes_missing;
        }
    }
    for (size_t i = 0; i < store->count; i++) {
        const variable *v = store->variables[i];
        if (v->is_local || v->set_in == PHASE_NONE || (v->species != NULL && !v->species->is_fixed))
            continue;
        graph_node *node = &m->graph.nodes[v->value.term];
        if (node->op == OP_PARAMETER)
            continue;
        const char *name = claim_name(m, &taken, v);
        if (node->operands[0] != NO_TERM)
            node->label = name;
        if (!node->uses_state && !node->uses_time)
            named_terms_add(&m->derived, name, v->value.term);
    }
    name_table_clear(&taken);
}
