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
static void define_features(template_values *values, const char *name, const stepper_job *job,
                            term_list *roots)
{
    graph *g = &job->model->graph;
    bool *used = graph_reachable(g, roots->terms, roots->count);
    term_list features = {0};
    for (term a = 0; a < g->count; a++) {
        const graph_node *own = &g->nodes[a];
        if (used[a] && own->op >= OP_SIN && own->op <= OP_TAN && own->uses_time)
            *APPEND(features.terms, features.count) = own->operands[0];
    }
    size_t pulses = 0;
    term *paces = pulse_paces(g, roots->terms, roots->count, &pulses);
    char *function = string_printf("kernel_%s", name), *counts = string_printf("%s_counts", name);
    template_absorb(values, counts, string_printf("%zu, %zu", features.count, pulses));
    for (size_t i = 0; i < pulses; i++)
        *APPEND(features.terms, features.count) = paces[i];
    delay_define_function(values, function, job, features.terms, features.count);
    free(counts);
    free(function);
    free(paces);
    free(features.terms);
    free(used);
    free(roots->terms);
}

void delay_define_scales(template_values *values, const stepper_job *job)
{
    model *m = job->model;
    graph *g = &m->graph;
    const term s = graph_leaf(g, OP_PAST_TIME, 0);
    term_list run = {0}, history = {0}, kernels = {0};
    for (size_t i = 0; i < m->rates.count; i++)
        *APPEND(run.terms, run.count) = m->rates.terms[i];
    term *replacement = graph_no_replacements(g);
    replacement[s] = TERM_TIME; /* the switches read s */
    graph_substitute(g, run.terms, run.count, replacement);
    free(replacement);
    for (const lagged_value *past = m->lagged; past != NULL && past < m->lagged + m->lagged_count;
         past++) {
        *APPEND(history.terms, history.count) = m->histories[past->state];
        if (past->kernel == NO_TERM)
            continue;
        /* Along the newest edge of each integral, and across the last, at the time s. */
        const term edge = graph_sub(g, TERM_TIME, past->lag);
        *APPEND(run.terms, run.count) = along(g, past->kernel, TERM_TIME, edge);
        const term across = along(g, past->kernel, s, edge);
        *APPEND(run.terms, run.count) = across;
        *APPEND(kernels.terms, kernels.count) = across;
    }
    define_features(values, "run_features", job, &run);
    define_features(values, "history_features", job, &history);
    template_set_whole(values, "memory_count", (long)kernels.count);
    delay_define_function(values, "kernel_memories", job, kernels.terms, kernels.count);
    free(kernels.terms);
}
