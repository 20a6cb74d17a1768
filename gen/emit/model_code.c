#include "emit/model_code.h"

#include <stdlib.h>

#include "base/c_text.h"
#include "base/memory.h"
#include "emit/event_code.h"
#include "emit/tape_code.h"

static char *enumerators(const named_terms *list, const char *upper_name, const char *kind)
{
    text out = {0};
    for (size_t i = 0; i < list->count; i++)
        text_printf(&out, "    %s_%s_%s,\n", upper_name, kind, list->names[i]);
    return text_release(&out);
}

static char *default_parameters(const model *m, const real_type *real)
{
    text out = {0};
    for (size_t i = 0; i < m->parameters.count; i++) {
        const bool is_missing = i + m->missing_count >= m->parameters.count;
        char *value = is_missing ? string_copy("NAN")
                                 : c_constant(graph_value(&m->graph, m->parameters.terms[i]), real);
        text_printf(&out, "    %s, /* %s%s */\n", value, m->parameters.names[i],
                    is_missing ? ": the caller must set it" : "");
        free(value);
    }
    text_add(&out, out.length == 0 ? "    0 /* there are none */\n" : "");
    return text_release(&out);
}

static char *quoted_names(const named_terms *list)
{
    return list->count > 0 ? c_string_list(list->names, list->count) : string_copy("");
}

static void define_interface(emission *e)
{
    const model *m = e->model;
    char *upper_name = string_in_capitals(e->job->name);
    template_absorb(&e->values, "state_list", enumerators(&m->rates, upper_name, "Y"));
    template_absorb(&e->values, "parameter_list", enumerators(&m->parameters, upper_name, "P"));
    template_absorb(&e->values, "aux_list", enumerators(&m->auxiliaries, upper_name, "AUX"));
    template_absorb(&e->values, "state_names", quoted_names(&m->rates));
    template_absorb(&e->values, "parameter_names", quoted_names(&m->parameters));
    template_absorb(&e->values, "aux_names", quoted_names(&m->auxiliaries));
    template_absorb(&e->values, "defaults", default_parameters(m, e->job->real));
    free(upper_name);
    fmpq_t end;
    fmpq_init(end);
    fmpq_add(end, m->start_time, m->duration);
    template_absorb(&e->values, "start_time", c_constant(m->start_time, e->job->real));
    template_absorb(&e->values, "end_time", c_constant(end, e->job->real));
    fmpq_clear(end);
}

static void define_signs(emission *e, const positivity *signs)
{
    const size_t states = e->model->rates.count;
    size_t *flags = memory_new(states, sizeof *flags);
    for (size_t i = 0; i < states; i++)
        flags[i] = signs->states[i];
    template_absorb(&e->values, "positive_states", c_index_list(flags, states));
    template_set_whole(&e->values, "premise_count", (long)signs->premises.count);
    emission_kernel(e, "kernel_premises",
                    outputs_of("premise", signs->premises.terms, signs->premises.count));
    free(flags);
}

/* The system's own part is system_work and the scratch space for its switching functions. */
static void define_workspace(emission *e)
{
    enum { SCRATCH_PER_SWITCH = 3, WORK_PER_EVENT = 4, MEMBERS_AND_PADDING = 112 };
    workspace_add_reals(e, 2 * e->held.count + SCRATCH_PER_SWITCH * e->system.switching.count +
                               WORK_PER_EVENT * e->model->event_count + MEMBERS_AND_PADDING);
    template_set_whole(&e->values, "workspace_reals", (long)e->workspace_reals);
}

void model_code_define(emission *e)
{
    const model *m = e->model;
    const term_list switching = e->system.switching;
    const bool is_stepper = e->workspace_reals > 0; /* a smith_stepper, and not a delay scheme */
    template_flag(&e->values, "has_removable", e->system.has_removable);
    template_flag(&e->values, "is_autonomous", e->system.is_autonomous);
    template_flag(&e->values, "has_model", true);
    template_flag(&e->values, "has_mass", m->has_mass);
    define_interface(e);
    emission_rates(e, "kernel_point", DIALECT_SCALAR);
    emission_step_kernel(e, "kernel_switching",
                         outputs_of("value", switching.terms, switching.count), DIALECT_SCALAR);
    if (e->system.enclosed.count > 0 && is_stepper)
        tape_code_define(e);
    emission_kernel(e, "kernel_hold", outputs_of("held", e->held.terms, e->held.count));
    emission_kernel(e, "kernel_start", named_outputs("y", m->starts, &m->rates));
    emission_kernel(e, "kernel_exact", named_outputs("y", m->exacts, &m->rates));
    emission_kernel(e, "kernel_aux", named_outputs("aux", m->auxiliaries.terms, &m->auxiliaries));
    template_set_whole(&e->values, "held_count", (long)e->held.count);
    template_set_whole(&e->values, "switch_count", (long)switching.count);
    if (m->event_count > 0)
        event_code_define(e);
    if (e->system.signs.count > 0)
        define_signs(e, &e->system.signs);
    if (is_stepper)
        define_workspace(e);
}
