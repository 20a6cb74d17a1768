#include "emit/batch_code.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "emit/model_code.h"
#include "model/evaluate.h"
#include "model/jacobian.h"
#include "model/margins.h"

/* Beyond these, one instance keeps the processor busy enough, and the lanes outgrow its cache. */
enum { MAX_STATES_IN_LANES = 24, MAX_NODES_IN_LANES = 8 };

static bool scheme_suits_lanes(const scheme *s)
{
    const node_set *set = s->form == FORM_COLLOCATION ? s->nodes : NULL;
    return set != NULL && set->count == set->conditions && set->count <= MAX_NODES_IN_LANES &&
           !number_is_zero(&set->nodes[0].place) && node_set_conditions_at(set, set->end) > 0;
}

static bool model_suits_lanes(model *m)
{
    size_t margins = 0;
    free(model_margins(m, &margins));
    bool *used = graph_reachable(&m->graph, m->rates.terms, m->rates.count);
    bool chooses = false;
    for (term a = 0; a < m->graph.count; a++)
        chooses |= used[a] && m->graph.nodes[a].op == OP_SELECT && m->graph.nodes[a].moves;
    free(used);
    return margins == 0 && !chooses && !m->has_mass && m->event_count == 0 &&
           m->rates.count <= MAX_STATES_IN_LANES;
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

static void define_kernels(template_values *values, const stepper_job *job,
                           const sparse_terms *jacobian)
{
    model *m = job->model;
    const size_t states = m->rates.count, entries = FLINT_MAX(jacobian->count, 1);
    term *terms = memory_new(states + entries, sizeof *terms);
    for (size_t i = 0; i < states + jacobian->count; i++)
        terms[i] = i < states ? m->rates.terms[i] : jacobian->terms[i - states];
    size_t count = 0;
    term *inputs = extract_inputs(&count, m, terms, states + entries);
    held_terms none = {0};
    template_set_whole(values, "input_count", (long)count);
    model_code_kernel(values, "kernel_inputs", job, (kernel_outputs){"input", inputs, count, NULL},
                      DIALECT_SCALAR, NULL);
    model_code_kernel(values, "kernel_across", job,
                      (kernel_outputs){"f", terms, states, m->rates.names}, DIALECT_LANES, &none);
    model_code_kernel(values, "kernel_across_jacobian", job,
                      (kernel_outputs){"jacobian", terms + states, entries, NULL}, DIALECT_LANES,
                      &none);
    held_terms_clear(&none);
    free(inputs);
    free(terms);
}

bool batch_render(file_set *files, template_values *values, const stepper_job *job, fault *why)
{
    model *m = job->model;
    if (m == NULL || job->scheme->form == FORM_DELAY)
        return FAIL(why, "a batch needs a model, and a scheme other than the delay schemes");
    const bool in_lanes = template_has(values, "kernel_factor") &&
                          scheme_suits_lanes(job->scheme) && model_suits_lanes(m);
    sparse_terms jacobian = {0};
    bool ok = !in_lanes || jacobian_init(&jacobian, &m->graph, m->rates.terms, m->rates.count, why);
    if (ok && in_lanes)
        define_kernels(values, job, &jacobian);
    sparse_terms_clear(&jacobian);
    return ok &&
           template_render(file_set_add(files, string_printf("%s_batch.c", job->name)), values,
                           in_lanes ? "stamp batch_model.c batch_step.c batch_end.c"
                                    : "stamp batch_end.c",
                           why) &&
           template_render(file_set_add(files, string_printf("%s_batch.h", job->name)), values,
                           "stamp batch.h", why);
}
