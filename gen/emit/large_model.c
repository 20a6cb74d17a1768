#include "emit/large_model.h"

#include <stdlib.h>

#include "base/c_text.h"
#include "emit/large_solver.h"
#include "emit/model_code.h"
#include "model/mass.h"

static void define_matrix(template_values *values, const stepper_job *job,
                          const large_matrix *matrix, held_terms *held)
{
    template_set_whole(values, "entry_count", (long)matrix->count);
    template_set_whole(values, "link_count", (long)matrix->links);
    template_absorb(values, "entry_starts", c_index_list(matrix->starts, matrix->size + 1));
    template_absorb(values, "entry_columns", c_index_list(matrix->columns, matrix->count));
    model_code_kernel(values, "kernel_jacobian", job,
                      (kernel_outputs){"jacobian", matrix->jacobian, matrix->count, NULL},
                      DIALECT_SCALAR, held);
    if (!job->model->has_mass)
        return;
    template_set(values, "takes_mass", "");
    model_code_kernel(values, "kernel_mass", job,
                      (kernel_outputs){"mass", matrix->mass, matrix->count, NULL}, DIALECT_SCALAR,
                      NULL);
}

static void define_derivatives(template_values *values, const stepper_job *job,
                               collocation_needs needs, held_terms *held)
{
    if (needs.jets)
        model_code_rates(values, "kernel_block", job, DIALECT_JETS, held);
    if (needs.series) {
        template_set(values, "calls_series", "");
        model_code_rates(values, "kernel_series", job, DIALECT_SERIES, held);
    }
}

static void define_solver(template_values *values, const large_solver *solver, size_t size)
{
    template_set(values, "solver", solver->is_sparse ? "sparse" : "banded");
    if (solver->places != NULL)
        template_absorb(values, "places", c_index_list(solver->places, size));
    if (solver->is_sparse)
        template_set_whole(values, "fill", (long)solver->fill);
    template_absorb(
        values, "solver_reason",
        solver->is_sparse
            ? string_printf("No band is narrow, but in this order L has only %zu entries.",
                            solver->fill)
            : string_printf("In %s order, the band has %zu diagonal%s below the main one and %zu "
                            "above.",
                            solver->places != NULL ? "this" : "the model's", solver->lower,
                            plural((long)solver->lower), solver->upper));
}

/* Bounds what large_layout.c.m4 and the runtime's solver take, with an int as one real. */
static size_t workspace_reals(const step_form *step, collocation_needs needs,
                              const large_matrix *matrix, const large_solver *solver)
{
    enum {
        VECTORS = 24,
        PADDING = 96,
        WIDEST_VECTOR = 8,
        SERIES = 2 * (STEP_MAX_CONDITIONS + 1),
        FIXED = 4096
    };
    const size_t n = matrix->size + PADDING, shifts = (size_t)step->shifts;
    const size_t vectors = VECTORS + (size_t)(5 * step->unknowns + 2 * step->known) + 8 * shifts +
                           (needs.series ? SERIES * (size_t)step->nodes->count : 0) +
                           (needs.jets ? 2 * (needs.lanes + WIDEST_VECTOR) : 0);
    const size_t analysis = solver->is_sparse ? 2 * (solver->fill + matrix->count) : 0;
    return FIXED + n * vectors + 2 * shifts * solver->entries + 2 * matrix->count + analysis;
}

bool large_model_define(template_values *values, const stepper_job *job, const step_form *step,
                        collocation_needs needs, fault *why)
{
    model *m = job->model;
    large_matrix matrix = {0};
    large_solver solver = {0};
    held_terms held = {0};
    const bool ok = (needs.takes_mass || mass_divide(m, job->scheme->name, why)) &&
                    large_matrix_init(&matrix, m, why) &&
                    large_solver_choose(&solver, &matrix, m->has_mass, why);
    if (ok) {
        template_set(values, "is_large", "");
        define_derivatives(values, job, needs, &held);
        define_matrix(values, job, &matrix, &held);
        define_solver(values, &solver, matrix.size);
        model_code_positivity(values, m);
        const size_t reals =
            model_code_define(values, job, &held) + workspace_reals(step, needs, &matrix, &solver);
        template_set_whole(values, "workspace_reals", (long)reals);
    }
    held_terms_clear(&held);
    free(solver.places);
    large_matrix_clear(&matrix);
    return ok;
}
