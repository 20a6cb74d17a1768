#include "emit/large_model.h"

#include <stdlib.h>

#include "base/c_text.h"
#include "emit/large_solver.h"

static void define_matrix(emission *e, const large_matrix *matrix)
{
    template_values *values = &e->values;
    template_set_whole(values, "entry_count", (long)matrix->count);
    template_set_whole(values, "sum_count", (long)matrix->auxiliaries);
    template_absorb(values, "entry_starts", c_index_list(matrix->starts, matrix->size + 1));
    template_absorb(values, "entry_columns", c_index_list(matrix->columns, matrix->count));
    emission_step_kernel(e, "kernel_jacobian",
                         outputs_of("jacobian", matrix->jacobian, matrix->count), DIALECT_SCALAR);
    if (e->model->has_mass)
        emission_kernel(e, "kernel_mass", outputs_of("mass", matrix->mass, matrix->count));
}

static void define_solver(template_values *values, const large_solver *solver, size_t size)
{
    template_set(values, "solver", solver->is_sparse ? "sparse" : "banded");
    if (solver->permutation != NULL)
        template_absorb(values, "permutation", c_index_list(solver->permutation, size));
    if (solver->is_sparse)
        template_set_whole(values, "fill", (long)solver->fill);
    template_absorb(
        values, "solver_reason",
        solver->is_sparse
            ? string_printf("No band is narrow, but in this order L has only %zu entries.",
                            solver->fill)
            : string_printf("In %s order, the band has %zu diagonal%s below the main one and %zu "
                            "above.",
                            solver->permutation != NULL ? "this" : "the model's", solver->lower,
                            plural((long)solver->lower), solver->upper));
}

/* Bounds what large_workspace.h and the runtime's solver take. */
static void define_workspace(emission *e, size_t shifts, size_t vectors, const large_matrix *matrix,
                             const large_solver *solver)
{
    enum {
        PLAIN_VECTORS = 26,
        VECTORS_PER_SHIFT = 8,
        LONGEST_PADDING = 80, /* to an odd number of the longest blocks */
        MEMBERS = 4096
    };
    workspace_add_arrays(e, PLAIN_VECTORS + vectors + VECTORS_PER_SHIFT * shifts,
                         matrix->size + LONGEST_PADDING);
    workspace_add_reals(e, MEMBERS + 2 * shifts * solver->entries + 2 * matrix->count);
    if (solver->is_sparse)
        workspace_add_reals(e, 2 * (solver->fill + matrix->count));
}

bool large_model_define(emission *e, size_t shifts, size_t vectors, fault *why)
{
    large_matrix matrix = {0};
    large_solver solver = {0};
    const bool ok = large_matrix_init(&matrix, e->model, why) &&
                    large_solver_choose(&solver, &matrix, e->model->has_mass, why);
    if (ok) {
        define_matrix(e, &matrix);
        define_solver(&e->values, &solver, matrix.size);
        define_workspace(e, shifts, vectors, &matrix, &solver);
    }
    free(solver.permutation);
    large_matrix_clear(&matrix);
    return ok;
}
