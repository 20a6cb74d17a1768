#include "emit/batch_code.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "model/evaluate.h"
#include "model/jacobian.h"

static bool system_suits_lanes(const model_system *system)
{
    const model *m = &system->model;
    bool *used = graph_reachable(&m->graph, m->rates.terms, m->rates.count);
    bool chooses = false;
    for (term a = 0; a < m->graph.count; a++)
        chooses |= used[a] && m->graph.nodes[a].op == OP_SELECT && m->graph.nodes[a].moves;
    free(used);
    return system->enclosed.count == 0 && !chooses && !m->has_mass && m->event_count == 0;
}

static void note_input(term *replacement, const graph *g, term a)
{
    if (a != NO_TERM && !g->nodes[a].moves && g->nodes[a].op != OP_NUMBER)
        replacement[a] = a;
}

/* Replaces each largest part of the terms that is fixed for an instance by a parameter that prints
 * as a vector, and returns those parts. Caller frees. */
static term *extract_inputs(size_t *count, model *m, term *terms, size_t term_count)
{
    graph *g = &m->graph;
    const term nodes = g->count;
    bool *used = graph_reachable(g, terms, term_count);
    term *inputs = NULL, *marks = graph_no_replacements(g);
    for (size_t i = 0; i < term_count; i++)
        note_input(marks, g, terms[i]);
    for (term a = 0; a < nodes; a++)
        for (int k = 0; used[a] && g->nodes[a].moves && k < 3; k++)
            note_input(marks, g, g->nodes[a].operands[k]);
    *count = 0;
    for (term a = 0; a < nodes; a++) {
        if (marks[a] == NO_TERM)
            continue;
        /* A new index makes a new leaf; it is renumbered once nothing more is looked up. */
        marks[a] = graph_leaf(g, OP_PARAMETER, (int)(m->parameters.count + *count));
        g->nodes[marks[a]].moves = true;
        *APPEND(inputs, *count) = a;
    }
    term *replacement = memcpy(graph_no_replacements(g), marks, (size_t)nodes * sizeof *marks);
    graph_substitute(g, terms, term_count, replacement);
    for (size_t k = 0; k < *count; k++)
        g->nodes[marks[inputs[k]]].index = (int)k;
    free(replacement);
    free(marks);
    free(used);
    return inputs;
}

static void define_across(emission *e, const char *name, kernel_outputs outputs)
{
    outputs.is_one_vector = e->job->scheme->form == FORM_TABLE;
    emission_step_kernel(e, name, outputs, DIALECT_LANES);
}

static void define_kernels(emission *e, const sparse_terms *jacobian)
{
    model *m = e->model;
    const size_t states = m->rates.count, entries = FLINT_MAX(jacobian->count, 1);
    const size_t drifts = e->drift != NULL ? states : 0;
    term *terms = memory_new(states + entries + drifts, sizeof *terms);
    for (size_t i = 0; i < states + jacobian->count; i++)
        terms[i] = i < states ? m->rates.terms[i] : jacobian->terms[i - states];
    for (size_t i = 0; i < drifts; i++)
        terms[states + entries + i] = e->drift[i];
    size_t count = 0;
    term *inputs = extract_inputs(&count, m, terms, states + entries + drifts);
    template_set_whole(&e->values, "input_count", (long)count);
    emission_kernel(e, "kernel_inputs", outputs_of("input", inputs, count));
    define_across(e, "kernel_across", named_outputs("f", terms, &m->rates));
    define_across(e, "kernel_across_jacobian", outputs_of("jacobian", terms + states, entries));
    if (drifts > 0)
        define_across(e, "kernel_across_drift",
                      named_outputs("drift", terms + states + entries, &m->rates));
    free(inputs);
    free(terms);
}

bool batch_code(emission *e, fault *why)
{
    model *m = e->model;
    if (!e->can_share_step || !system_suits_lanes(&e->system))
        return true;
    sparse_terms jacobian = {0};
    const bool ok = jacobian_init(&jacobian, &m->graph, m->rates.terms, m->rates.count, why);
    if (ok)
        define_kernels(e, &jacobian);
    sparse_terms_clear(&jacobian);
    return ok;
}
