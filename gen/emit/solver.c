#include "emit/solver.h"

#include <stdlib.h>

#include "base/c_text.h"
#include "base/memory.h"
#include "emit/batch_code.h"
#include "emit/runtime_files.h"
#include "model/arc_length.h"

void solver_columns(string_list *columns, const model *m)
{
    string_list_absorb(columns, string_copy("t"));
    for (size_t i = 0; i < m->rates.count; i++)
        string_list_absorb(columns, string_copy(m->rates.names[i]));
    for (size_t i = 0; i < m->auxiliaries.count; i++)
        string_list_absorb(columns, string_copy(m->auxiliaries.names[i]));
}

static void define_columns(template_values *values, const model *m)
{
    string_list columns = {0};
    solver_columns(&columns, m);
    template_absorb(values, "column_names",
                    c_string_list((const char *const *)columns.items, columns.count));
    template_set_whole(values, "shown_states", (long)m->rates.count);
    if (model_has_exact(m))
        template_set(values, "has_exact", "");
    string_list_clear(&columns);
}

static bool add_main(file_set *files, const template_values *values, const char *parts,
                     const stepper_job *job, fault *why)
{
    return template_render(file_set_add(files, string_copy("main.c")), values, parts, why) &&
           runtime_files_add(files, job->real, why);
}

bool solver_emit(file_set *files, const stepper_job *job, solver_kind kind, fault *why)
{
    static const char *const MAINS[] = {
        [SOLVER_IN_ARC_LENGTH] = "solve_report.c solve_arc.c", [SOLVER_SWEEP] = "solve_sweep.c"};
    template_values values = {0};
    stepper_parts parts;
    define_columns(&values, job->model);
    bool ok = (kind != SOLVER_IN_ARC_LENGTH || model_to_arc_length(job->model, why)) &&
              stepper_render(files, &values, &parts, job, why) &&
              (kind != SOLVER_SWEEP || batch_render(files, &values, job, why));
    if (ok) {
        char *program = string_printf("solve_reals.c solve_common.c %s",
                                      kind == SOLVER_IN_TIME ? parts.solver : MAINS[kind]);
        ok = add_main(files, &values, program, job, why);
        free(program);
    }
    template_values_clear(&values);
    return ok;
}

bool solver_emit_for_table(file_set *files, const stepper_job *job, fault *why)
{
    template_values values = {0};
    stepper_parts parts;
    const bool ok = stepper_render(files, &values, &parts, job, why) &&
                    add_main(files, &values, "solve_reals.c solve_table.c", job, why);
    template_values_clear(&values);
    return ok;
}
