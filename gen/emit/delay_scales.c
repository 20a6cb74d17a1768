/* What `solve` must know of the time scales in a delay model's given functions. */
#include <stdlib.h>

#include "base/memory.h"
#include "emit/delay_model.h"
#include "model/evaluate.h"
#include "model/pulses.h"
#include "model/timing.h"

/* The term with other terms for t and s. */
static term along(graph *g, term a, term t, term s)
{
    const term past_time = graph_leaf(g, OP_PAST_TIME, 0);
    term *replacement = graph_no_replacements(g);
    replacement[TERM_TIME] = t;
    replacement[past_time] = s;
    graph_substitute(g, &a, 1, replacement);
    free(replacement);
    return a;
}

/* T_kernel_NAME gives the arguments of the periodic functions of t, and then the pulses' paces. */
static void define_features(emission *e, const char *name, term_list *roots)
{
    graph *g = &e->model->graph;
    bool *used = graph_reachable(g, roots->terms, roots->count);
    term_list features = {0};
    for (term a = 0; a < g->count; a++) {
        const graph_node *own = &g->nodes[a];
        if (used[a] && own->op >= OP_SIN && own->op <= OP_TAN && own->uses_time)
            term_list_add(&features, own->operands[0]);
    }
    const term_list paces = pulse_paces(g, *roots);
    char *function = string_printf("kernel_%s", name), *counts = string_printf("%s_counts", name);
    template_absorb(&e->values, counts, string_printf("%zu, %zu", features.count, paces.count));
    for (size_t i = 0; i < paces.count; i++)
        term_list_add(&features, paces.terms[i]);
    emission_kernel(e, function, outputs_of("out", features.terms, features.count));
    free(counts);
    free(function);
    free(paces.terms);
    free(features.terms);
    free(used);
    free(roots->terms);
}

void delay_define_scales(emission *e)
{
    model *m = e->model;
    graph *g = &m->graph;
    const term s = graph_leaf(g, OP_PAST_TIME, 0);
    term_list run = {0}, history = {0}, kernels = {0};
    for (size_t i = 0; i < m->rates.count; i++)
        term_list_add(&run, m->rates.terms[i]);
    term *replacement = graph_no_replacements(g);
    replacement[s] = TERM_TIME; /* the switches read s */
    graph_substitute(g, run.terms, run.count, replacement);
    free(replacement);
    for (const lagged_value *past = m->lagged; past != NULL && past < m->lagged + m->lagged_count;
         past++) {
        if (m->histories[past->state] != NO_TERM)
            term_list_add(&history, along(g, m->histories[past->state], TERM_TIME, TERM_TIME));
        if (past->kernel == NO_TERM)
            continue;
        /* Along the newest edge of each integral, and across the last, at the time s. */
        const term edge = graph_sub(g, TERM_TIME, past->lag);
        term_list_add(&run, along(g, past->kernel, TERM_TIME, edge));
        const term across = along(g, past->kernel, s, edge);
        term_list_add(&run, across);
        term_list_add(&kernels, across);
    }
    define_features(e, "run_features", &run);
    define_features(e, "history_features", &history);
    template_set_whole(&e->values, "memory_count", (long)kernels.count);
    emission_kernel(e, "kernel_memories", outputs_of("out", kernels.terms, kernels.count));
    free(kernels.terms);
}
