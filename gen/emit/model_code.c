#include "emit/model_code.h"

#include <stdlib.h>

#include "emit/c_text.h"
#include "model/margins.h"

void model_code_rates(template_values *values, const char *name, const model *m, dialect form,
                      held_terms *held)
{
    const kernel_outputs rates = {"f", m->rates.terms, m->rates.count, m->rates.names};
    template_absorb(values, name, kernel_print(&m->graph, rates, form, held));
}

static char *enumerators(const named_terms *list, const char *upper_name, const char *kind)
{
    text out = {0};
    for (size_t i = 0; i < list->count; i++)
        text_printf(&out, "    %s_%s_%s,\n", upper_name, kind, list->names[i]);
    return text_release(&out);
}

static char *default_parameters(const model *m)
{
    text out = {0};
    for (size_t i = 0; i < m->parameters.count; i++) {
        char *value = c_constant(graph_value(&m->graph, m->parameters.terms[i]));
        text_printf(&out, "    %s, /* %s */\n", value, m->parameters.names[i]);
        free(value);
    }
    text_add(&out, out.length == 0 ? "    0 /* there are none */\n" : "");
    return text_release(&out);
}

static void define_interface(template_values *values, const model *m, const char *upper_name)
{
    template_absorb(values, "state_list", enumerators(&m->rates, upper_name, "Y"));
    template_absorb(values, "parameter_list", enumerators(&m->parameters, upper_name, "P"));
    template_absorb(values, "aux_list", enumerators(&m->auxiliaries, upper_name, "AUX"));
    template_absorb(values, "defaults", default_parameters(m));
    fmpq_t end;
    fmpq_init(end);
    fmpq_add(end, m->start_time, m->duration);
    template_absorb(values, "start_time", c_constant(m->start_time));
    template_absorb(values, "end_time", c_constant(end));
    fmpq_clear(end);
}

static void define_scalar(template_values *values, const char *name, const model *m,
                          kernel_outputs outputs, held_terms *held)
{
    template_absorb(values, name, kernel_print(&m->graph, outputs, DIALECT_SCALAR, held));
}

size_t model_code_define(template_values *values, model *m, const char *upper_name,
                         held_terms *held)
{
    const named_terms *states = &m->rates, *aux = &m->auxiliaries;
    size_t margin_count = 0;
    term *margins = model_margins(m, &margin_count);
    define_interface(values, m, upper_name);
    model_code_rates(values, "kernel_point", m, DIALECT_SCALAR, held);
    define_scalar(values, "kernel_margins", m,
                  (kernel_outputs){"margin", margins, margin_count, NULL}, held);
    define_scalar(values, "kernel_hold", m,
                  (kernel_outputs){"held", held->terms, held->count, NULL}, NULL);
    define_scalar(values, "kernel_start", m,
                  (kernel_outputs){"y", m->starts, states->count, states->names}, NULL);
    define_scalar(values, "kernel_exact", m,
                  (kernel_outputs){"y", m->exacts, states->count, states->names}, NULL);
    define_scalar(values, "kernel_aux", m,
                  (kernel_outputs){"aux", aux->terms, aux->count, aux->names}, NULL);
    template_set_whole(values, "held_count", (long)held->count);
    template_set_whole(values, "margin_count", (long)margin_count);
    free(margins);
    return held->count + 3 * margin_count;
}
