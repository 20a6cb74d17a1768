#include "emit/emission.h"

#include <stdlib.h>

#include "base/c_text.h"
#include "base/memory.h"
#include "model/cheaper.h"
#include "scheme/step_form.h"

/* In the narrowest type: a cache line, and the widest block. */
enum { REALS_IN_A_LINE = 16, WIDEST_BLOCK = 8 };

bool emission_has_flat_call(const emission *e)
{
    return e->model != NULL && e->job->scheme->form != FORM_DELAY && !e->system.has_history;
}

/* With a history, the past values follow the states in y. */
static char *past_declaration(const emission *e, kernel_outputs outputs, dialect form)
{
    if (!e->system.has_history)
        return string_copy("");
    const graph *g = &e->model->graph;
    bool *needed = graph_reachable(g, outputs.terms, outputs.count), reads_past = false;
    for (term a = 0; a < g->count; a++)
        reads_past |= needed[a] && g->nodes[a].op == OP_LAGGED;
    free(needed);
    return reads_past ? string_printf("    const smith_%s *past = y + STATES;\n    (void)past;\n",
                                      form == DIALECT_SCALAR ? "real" : "block")
                      : string_copy("");
}

static void define_kernel(emission *e, const char *name, kernel_outputs outputs, dialect form,
                          held_terms *held)
{
    text code = {0};
    text_absorb(&code, past_declaration(e, outputs, form));
    text_absorb(&code, kernel_print(&e->model->graph, e->job->real, outputs, form, held));
    template_absorb(&e->values, name, text_release(&code));
}

void emission_step_kernel(emission *e, const char *name, kernel_outputs outputs, dialect form)
{
    term *terms = cheaper_terms(&e->model->graph, outputs.terms, outputs.count,
                                form == DIALECT_SCALAR || form == DIALECT_LANES);
    outputs.terms = terms;
    define_kernel(e, name, outputs, form, &e->held);
    free(terms);
}

void emission_kernel(emission *e, const char *name, kernel_outputs outputs)
{
    define_kernel(e, name, outputs, DIALECT_SCALAR, NULL);
}

void emission_rates(emission *e, const char *name, dialect form)
{
    emission_step_kernel(e, name, named_outputs("f", e->model->rates.terms, &e->model->rates),
                         form);
}

void emission_pattern(emission *e, const char *name, const sparse_terms *matrix)
{
    static const char *const PARTS[] = {"rows", "columns", "count"};
    const size_t none = 0, *const lists[] = {matrix->rows, matrix->columns};
    for (size_t k = 0; k < COUNT_OF(PARTS); k++) {
        char *macro = string_printf("%s_%s", name, PARTS[k]);
        if (k == COUNT_OF(lists))
            template_set_whole(&e->values, macro, (long)matrix->count);
        else if (matrix->count > 0)
            template_absorb(&e->values, macro, c_index_list(lists[k], matrix->count));
        else
            template_absorb(&e->values, macro, c_index_list(&none, 1));
        free(macro);
    }
}

kernel_outputs outputs_of(const char *target, const term *terms, size_t count)
{
    return (kernel_outputs){.target = target, .terms = terms, .count = count};
}

kernel_outputs named_outputs(const char *target, const term *terms, const named_terms *names)
{
    return (kernel_outputs){
        .target = target, .terms = terms, .count = names->count, .notes = names->names};
}

void workspace_add_arrays(emission *e, size_t count, size_t length)
{
    e->workspace_reals += count * (length + REALS_IN_A_LINE);
}

void workspace_add_blocks(emission *e, size_t count, size_t lanes)
{
    e->workspace_reals += count * ((lanes + WIDEST_BLOCK - 1) / WIDEST_BLOCK * WIDEST_BLOCK);
}

void workspace_add_reals(emission *e, size_t count)
{
    e->workspace_reals += count;
}

void emission_use_series(emission *e, size_t rooms)
{
    enum { REALS_IN_A_SERIES = STEP_MAX_CONDITIONS + 1 };
    template_set_whole(&e->values, "series_rooms", (long)rooms);
    if (e->model == NULL)
        return;
    emission_rates(e, "kernel_series", DIALECT_SERIES);
    workspace_add_arrays(e, rooms, 2 * e->model->rates.count * REALS_IN_A_SERIES);
}
