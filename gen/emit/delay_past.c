#include <stdlib.h>

#include "base/c_text.h"
#include "base/memory.h"
#include "emit/delay_model.h"
#include "model/timing.h"

/* Each kernel is a function of its own, which the compiler puts into the loop of its case. */
static void define_kernels(emission *e)
{
    const model *m = e->model;
    text functions = {0}, cases = {0};
    for (size_t i = 0; i < m->lagged_count; i++) {
        if (m->lagged[i].kernel == NO_TERM)
            continue;
        const kernel_outputs output = outputs_of("out", &m->lagged[i].kernel, 1);
        text_printf(&functions, "KERNEL(%zu)\n{\n    (void)p, (void)t, (void)s;\n", i);
        text_absorb(&functions,
                    kernel_print(&m->graph, e->job->real, output, DIALECT_SCALAR, NULL));
        text_add(&functions, "}\n\n");
        text_printf(&cases, "        KERNEL_CASE(%zu);\n", i);
    }
    template_absorb(&e->values, "kernel_functions", text_release(&functions));
    template_absorb(&e->values, "kernel_cases", text_release(&cases));
}

static void define_lagged(emission *e)
{
    enum { DELAYED, CONVOLVED, INTEGRATED };
    static const char *const KINDS[] = {"DELAYED", "CONVOLVED", "INTEGRATED"};
    model *m = e->model;
    text pasts = {0}, notes = {0}, lines = {0};
    term *lags = memory_new(m->lagged_count + 1, sizeof *lags);
    for (size_t i = 0; i < m->lagged_count; i++) {
        const lagged_value *past = &m->lagged[i];
        int kind = DELAYED;
        if (past->kernel != NO_TERM)
            kind = timing_is_convolution(&m->graph, past->kernel) ? CONVOLVED : INTEGRATED;
        lags[i] = past->lag;
        text_printf(&pasts, "    {%zu, SMITH_%s},\n", past->state, KINDS[kind]);
        text_printf(&notes, " *     %zu: the %s of %s at line %d, column %d\n", i,
                    kind == DELAYED ? "delay" : "memory", m->rates.names[past->state],
                    past->at.line, past->at.column);
        text_printf(&lines, "\n    {%d, %d},", past->at.line, past->at.column);
    }
    text_add(&pasts, pasts.length == 0 ? "    {0, SMITH_DELAYED} /* there are none */\n" : "");
    template_absorb(&e->values, "pasts", text_release(&pasts));
    template_absorb(&e->values, "past_notes", text_release(&notes));
    template_absorb(&e->values, "past_places", text_release(&lines));
    template_set_whole(&e->values, "past_count", (long)m->lagged_count);
    emission_kernel(e, "kernel_lags", outputs_of("lags", lags, m->lagged_count));
    free(lags);
}

/* The past values that an extra output reads need their errors controlled too. */
static void define_shown(emission *e)
{
    const model *m = e->model;
    const graph *g = &m->graph;
    bool *shown = graph_reachable(g, m->auxiliaries.terms, m->auxiliaries.count);
    text places = {0};
    for (term a = 0; a < g->count; a++)
        if (shown[a] && g->nodes[a].op == OP_LAGGED)
            text_printf(&places, "\n    [%d] = true,", g->nodes[a].index);
    template_absorb(&e->values, "shown_pasts", text_release(&places));
    free(shown);
}

/* In a model without past values, x(0) = ... is only an initial value. */
static void define_history(emission *e)
{
    model *m = e->model;
    text flags = {0};
    for (size_t i = 0; i < m->rates.count; i++) {
        const bool has_history = m->lagged_count > 0 && m->histories[i] != NO_TERM;
        text_printf(&flags, "    %s, /* %s */\n", has_history ? "true" : "false",
                    m->rates.names[i]);
    }
    template_absorb(&e->values, "has_history", c_list(&flags));
    timing_detach_switches(&m->graph, m->histories, m->rates.count);
    emission_kernel(e, "kernel_history", named_outputs("out", m->histories, &m->rates));
}

/* The runtime watches the switches in the equations, but not those in the history or a kernel.
 * So the grid must fit the marks of those, which come first, while the others only help. */
static void define_switches(emission *e)
{
    model *m = e->model;
    graph *g = &m->graph;
    term_list roots = {0}, unwatched = {0}, watched = {0}, marks = {0};
    for (size_t i = 0; i < m->lagged_count; i++) {
        term_list_add(&roots, m->lagged[i].kernel);
        if (m->lagged[i].lag != TERM_ZERO)
            term_list_add(&roots, m->histories[m->lagged[i].state]);
    }
    timing_add_switches(&unwatched, g, roots.terms, roots.count);
    timing_add_switches(&watched, g, m->rates.terms, m->rates.count);
    const bool are_known = timing_add_marks(&marks, g, &unwatched, false);
    template_set(&e->values, "marks_are_known", are_known ? "true" : "false");
    template_set_whole(&e->values, "needed_marks", (long)marks.count);
    timing_add_marks(&marks, g, &watched, true);
    template_set_whole(&e->values, "mark_count", (long)marks.count);
    emission_kernel(e, "kernel_marks", outputs_of("out", marks.terms, marks.count));
    emission_kernel(e, "kernel_branch", outputs_of("out", watched.terms, watched.count));
    template_set_whole(&e->values, "branch_count", (long)watched.count);
    bool in_time = unwatched.count > 0;
    for (size_t i = 0; i < watched.count; i++)
        in_time |= !g->nodes[watched.terms[i]].uses_state;
    template_set(&e->values, "switches_in_time", in_time ? "true" : "false");
    free(roots.terms);
    free(unwatched.terms);
    free(watched.terms);
    free(marks.terms);
}

static void define_divisors(emission *e)
{
    const term_list divisors = e->system.divisors;
    emission_kernel(e, "kernel_divisor_signs", outputs_of("out", divisors.terms, divisors.count));
    template_set_whole(&e->values, "divisor_count", (long)divisors.count);
}

void delay_define_past(emission *e)
{
    define_lagged(e);
    define_kernels(e);
    define_shown(e);
    define_switches(e);
    define_divisors(e);
    define_history(e);
}
