#include "emit/model_code.h"

#include <stdlib.h>

#include "base/c_text.h"
#include "base/memory.h"
#include "model/margins.h"
#include "model/positivity.h"
#include "model/pulses.h"

void model_code_kernel(template_values *values, const char *name, const stepper_job *job,
                       kernel_outputs outputs, dialect form, held_terms *held)
{
    template_absorb(values, name, kernel_print(&job->model->graph, job->real, outputs, form, held));
}

void model_code_rates(template_values *values, const char *name, const stepper_job *job,
                      dialect form, held_terms *held)
{
    const named_terms *rates = &job->model->rates;
    model_code_kernel(values, name, job,
                      (kernel_outputs){"f", rates->terms, rates->count, rates->names}, form, held);
}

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
        char *value = c_constant(graph_value(&m->graph, m->parameters.terms[i]), real);
        text_printf(&out, "    %s, /* %s */\n", value, m->parameters.names[i]);
        free(value);
    }
    text_add(&out, out.length == 0 ? "    0 /* there are none */\n" : "");
    return text_release(&out);
}

static void define_interface(template_values *values, const stepper_job *job)
{
    const model *m = job->model;
    char *upper_name = string_in_capitals(job->name);
    template_absorb(values, "state_list", enumerators(&m->rates, upper_name, "Y"));
    template_absorb(values, "parameter_list", enumerators(&m->parameters, upper_name, "P"));
    template_absorb(values, "aux_list", enumerators(&m->auxiliaries, upper_name, "AUX"));
    template_absorb(values, "defaults", default_parameters(m, job->real));
    free(upper_name);
    fmpq_t end;
    fmpq_init(end);
    fmpq_add(end, m->start_time, m->duration);
    template_absorb(values, "start_time", c_constant(m->start_time, job->real));
    template_absorb(values, "end_time", c_constant(end, job->real));
    fmpq_clear(end);
}

/* Each assignment has a block of its own, so that it sees those before it. */
static void add_assignment(text *out, const stepper_job *job, size_t state, term value)
{
    const model *m = job->model;
    term *terms = memory_new(state + 1, sizeof *terms);
    for (size_t i = 0; i <= state; i++)
        terms[i] = i < state ? NO_TERM : value;
    char *code =
        kernel_print(&m->graph, job->real, (kernel_outputs){"y", terms, state + 1, m->rates.names},
                     DIALECT_SCALAR, NULL);
    string_list lines = {0};
    string_list_split(&lines, code, "\n");
    const bool needs_block = lines.count > 2;
    text_add(out, needs_block ? "        {\n" : "");
    for (size_t i = 0; i + 1 < lines.count; i++)
        text_printf(out, "%*s%s\n", needs_block ? 8 : 4, "", lines.items[i]);
    text_add(out, needs_block ? "        }\n" : "");
    string_list_clear(&lines);
    free(code);
    free(terms);
}

static void define_events(template_values *values, const stepper_job *job)
{
    const model *m = job->model;
    term *conditions = memory_new(m->event_count, sizeof *conditions);
    text directions = {0}, actions = {0};
    for (size_t e = 0; e < m->event_count; e++) {
        const model_event *event = &m->events[e];
        conditions[e] = event->condition;
        text_printf(&directions, "    %d,\n", event->direction);
        text_printf(&actions, "    case %zu:\n", e);
        for (size_t i = 0; i < event->count; i++)
            add_assignment(&actions, job, event->states[i], event->values[i]);
        text_add(&actions, "        break;\n");
    }
    model_code_kernel(values, "kernel_event_values", job,
                      (kernel_outputs){"value", conditions, m->event_count, NULL}, DIALECT_SCALAR,
                      NULL);
    template_set_whole(values, "event_count", (long)m->event_count);
    template_absorb(values, "event_directions", text_release(&directions));
    template_absorb(values, "kernel_event_actions", text_release(&actions));
    free(conditions);
}

static void define_pulses(template_values *values, const stepper_job *job)
{
    model *m = job->model;
    term *roots = NULL;
    size_t root_count = 0, count = 0;
    for (size_t i = 0; i < m->rates.count; i++)
        *APPEND(roots, root_count) = m->rates.terms[i];
    for (size_t e = 0; e < m->event_count; e++)
        *APPEND(roots, root_count) = m->events[e].condition;
    term *paces = pulse_paces(&m->graph, roots, root_count, &count);
    if (count > 0) {
        model_code_kernel(values, "kernel_pulses", job,
                          (kernel_outputs){"pace", paces, count, NULL}, DIALECT_SCALAR, NULL);
        template_set_whole(values, "pulse_count", (long)count);
    }
    free(paces);
    free(roots);
}

void model_code_positivity(template_values *values, const model *m)
{
    positivity found;
    positivity_init(&found, m);
    if (found.count > 0) {
        size_t *flags = memory_new(m->rates.count, sizeof *flags);
        for (size_t i = 0; i < m->rates.count; i++)
            flags[i] = found.states[i];
        template_absorb(values, "positive_states", c_index_list(flags, m->rates.count));
        free(flags);
        text line = {0}, premises = {0};
        text_add(&line, found.premise_count > 0 ? "    return" : "    return true");
        for (size_t i = 0; i < found.premise_count; i++)
            text_printf(&line, "%s p[%zu] >= 0", i > 0 ? " &&" : "", found.premises[i]);
        text_add(&line, ";");
        c_wrap(&premises, text_string(&line), "           ");
        template_absorb(values, "positive_premises", text_release(&premises));
        text_clear(&line);
    }
    positivity_clear(&found);
}

size_t model_code_define(template_values *values, const stepper_job *job, held_terms *held)
{
    model *m = job->model;
    const named_terms *states = &m->rates, *aux = &m->auxiliaries;
    size_t margin_count = 0;
    term *margins = model_margins(m, &margin_count);
    define_interface(values, job);
    model_code_rates(values, "kernel_point", job, DIALECT_SCALAR, held);
    model_code_kernel(values, "kernel_margins", job,
                      (kernel_outputs){"margin", margins, margin_count, NULL}, DIALECT_SCALAR,
                      held);
    const struct {
        const char *name;
        kernel_outputs outputs;
    } kernels[] = {{"kernel_hold", {"held", held->terms, held->count, NULL}},
                   {"kernel_start", {"y", m->starts, states->count, states->names}},
                   {"kernel_exact", {"y", m->exacts, states->count, states->names}},
                   {"kernel_aux", {"aux", aux->terms, aux->count, aux->names}}};
    for (size_t i = 0; i < COUNT_OF(kernels); i++)
        model_code_kernel(values, kernels[i].name, job, kernels[i].outputs, DIALECT_SCALAR, NULL);
    if (m->event_count > 0)
        define_events(values, job);
    define_pulses(values, job);
    template_set_whole(values, "held_count", (long)held->count);
    template_set_whole(values, "margin_count", (long)margin_count);
    free(margins);
    return held->count + 3 * margin_count + 4 * m->event_count;
}
