#include "emit/solver.h"

#include <stdlib.h>

#include "base/c_text.h"
#include "base/memory.h"
#include "emit/delay_model.h"
#include "emit/runtime_files.h"
#include "model/lost.h"

void solver_columns(string_list *columns, const model *m)
{
    string_list_absorb(columns, string_copy("t"));
    const size_t count =
        m->shown_count > 0 ? m->shown_count : m->rates.count + m->auxiliaries.count;
    for (size_t i = 0; i < count; i++)
        string_list_absorb(columns,
                           string_copy(model_column_name(m, m->shown_count > 0 ? m->shown[i] : i)));
}

static void define_columns(template_values *values, const model *m)
{
    string_list columns = {0};
    string_list_absorb(&columns, string_copy("t"));
    for (size_t i = 0; i < m->rates.count + m->auxiliaries.count; i++)
        string_list_absorb(&columns, string_copy(model_column_name(m, i)));
    if (m->shown_count > 0)
        template_absorb(values, "chosen_columns", c_index_list(m->shown, m->shown_count));
    template_absorb(values, "column_names",
                    c_string_list((const char *const *)columns.items, columns.count));
    template_set_whole(values, "shown_states", (long)m->rates.count);
    template_flag(values, "has_exact", model_has_exact(m));
    string_list_clear(&columns);
}

static void define_lost_rates(emission *e)
{
    const term_list lost = lost_rates(e->model);
    if (lost.count > 0)
        emission_kernel(e, "kernel_lost", outputs_of("lost", lost.terms, lost.count));
    free(lost.terms);
}

/* Only the histories that are read, so that a start off one of them can be noted. */
static void define_given(emission *e)
{
    const model *m = e->job->model;
    term *given = memory_new(m->rates.count, sizeof *given);
    for (size_t i = 0; i < m->rates.count; i++)
        given[i] = NO_TERM;
    for (const lagged_value *past = m->lagged; past < m->lagged + m->lagged_count; past++)
        if (past->lag != TERM_ZERO)
            given[past->state] = e->model->histories[past->state];
    emission_kernel(e, "kernel_given", named_outputs("y", given, &m->rates));
    free(given);
}

typedef struct {
    const char *header, *function;
    const char *extras; /* a template that defines them, or "" */
} host_way;

static host_way way_for(const stepper_job *job)
{
    if (job->model == NULL)
        return (host_way){"host_table.h", "host_solve_table", "host/table.h"};
    if (job->scheme->form == FORM_DELAY)
        return (host_way){"host_delay.h", "host_solve_delay", "host/delay.c"};
    if (job->asked & FEATURE(BATCH))
        return (host_way){"host_sweep.h", "host_solve_sweep", "host/sweep.h"};
    if (job->asked & FEATURE(ARC_LENGTH))
        return (host_way){"host_arc.h", "host_solve_along_arc", ""};
    return (host_way){"host_time.h", "host_solve_in_time", ""};
}

static bool render(file_set *files, emission *e, fault *why)
{
    const host_way way = way_for(e->job);
    template_set(&e->values, "way_header", way.header);
    template_set(&e->values, "way", way.function);
    template_flag(&e->values, "has_extras", *way.extras != '\0');
    if (e->model != NULL) {
        define_columns(&e->values, e->job->model);
        template_set_whole(&e->values, "memory_states", (long)e->system.added_names.count);
        define_lost_rates(e);
    }
    if (e->job->scheme->form == FORM_DELAY)
        delay_define_scales(e);
    else if (e->model != NULL && e->job->model->lagged_count > 0)
        define_given(e);
    char *appendix = string_printf("%s host/model.c", way.extras);
    const bool ok = stepper_render(files, e, appendix, why);
    free(appendix);
    return ok;
}

bool solver_emit(file_set *files, const stepper_job *job, fault *why)
{
    emission e;
    const bool ok = stepper_init(&e, job, why) && render(files, &e, why) &&
                    runtime_files_add(files, job->real, why);
    stepper_clear(&e);
    return ok;
}
