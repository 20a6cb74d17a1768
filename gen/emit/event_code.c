#include "emit/event_code.h"

#include <stdlib.h>
#include <string.h>

#include "base/c_text.h"
#include "base/memory.h"

/* Up to so many assignments are easier to read one by one. Past a few hundred, the compiler's time
 * for them would grow faster than their number. */
enum { MOST_WRITTEN_OUT = 64 };

/* Adds a kernel's statements to a case, in a block if they declare anything. */
static void add_block(text *out, const char *code)
{
    const bool needs_block = strchr(code, '\n') != strrchr(code, '\n');
    text_add(out, needs_block ? "        {\n" : "");
    c_add_indented(out, code, needs_block ? 8 : 4);
    text_add(out, needs_block ? "        }\n" : "");
}

/* Each assignment has a block of its own, so that it sees those before it. */
static void add_assignment(text *out, const emission *e, size_t state, term value)
{
    const model *m = e->model;
    term *terms = memory_new(state + 1, sizeof *terms);
    for (size_t i = 0; i <= state; i++)
        terms[i] = i < state ? NO_TERM : value;
    char *code = kernel_print(&m->graph, e->job->real,
                              (kernel_outputs){"y", terms, state + 1, m->rates.names, NULL, false},
                              DIALECT_SCALAR, NULL);
    add_block(out, code);
    free(code);
    free(terms);
}

static void add_cases(text *out, const emission *e)
{
    const model *m = e->model;
    for (const model_event *event = m->events; event < m->events + m->event_count; event++) {
        text_printf(out, "    case %td:\n", event - m->events);
        for (size_t i = 0; i < event->count; i++)
            add_assignment(out, e, event->states[i], event->values[i]);
        text_add(out, "        break;\n");
    }
}

static void add_cases_by_shape(text *out, emission *e, size_t count)
{
    const model *m = e->model;
    term *values = memory_new(count, sizeof *values);
    size_t *states = memory_new(count, sizeof *states);
    size_t *starts = memory_new(m->event_count + 1, sizeof *starts);
    for (size_t k = 0; k < m->event_count; k++) {
        starts[k + 1] = starts[k] + m->events[k].count;
        for (size_t i = 0; i < m->events[k].count; i++) {
            values[starts[k] + i] = m->events[k].values[i];
            states[starts[k] + i] = m->events[k].states[i];
        }
    }
    kernel_cases cases;
    kernel_cases_init(&cases, &m->graph, e->job->real, outputs_of("y", values, count), states);
    for (size_t k = 0; k < cases.code.count; k++) {
        text_printf(out, "    case %zu:\n", k);
        add_block(out, cases.code.items[k]);
        text_add(out, "        break;\n");
    }
    template_absorb(&e->values, "action_starts", c_index_list(starts, m->event_count + 1));
    template_absorb(&e->values, "action_shapes", c_index_list(cases.shape, count));
    template_absorb(&e->values, "action_members", c_index_list(cases.member, count));
    kernel_cases_clear(&cases);
    free(starts);
    free(states);
    free(values);
}

void event_code_define(emission *e)
{
    const model *m = e->model;
    term_list conditions = {0};
    text directions = {0}, actions = {0};
    size_t assignments = 0;
    for (const model_event *event = m->events; event < m->events + m->event_count; event++) {
        text_printf(&directions, "    %d,\n", event->direction);
        term_list_add(&conditions, event->condition);
        assignments += event->count;
    }
    if (assignments <= MOST_WRITTEN_OUT)
        add_cases(&actions, e);
    else
        add_cases_by_shape(&actions, e, assignments);
    emission_kernel(e, "kernel_event_values",
                    outputs_of("value", conditions.terms, conditions.count));
    template_set_whole(&e->values, "event_count", (long)m->event_count);
    template_absorb(&e->values, "event_directions", text_release(&directions));
    template_absorb(&e->values, "kernel_event_actions", text_release(&actions));
    free(conditions.terms);
}
