#include "emit/small_model.h"

#include <stdlib.h>

#include "base/c_text.h"
#include "base/memory.h"
#include "emit/sparse_lu.h"
#include "model/jacobian.h"
#include "model/pairing.h"

/* More states than this do not fit the registers, so unrolling would only lengthen the code. */
enum { MAX_UNROLLED_STATES = 8 };

/* Sets T_kernel_NAME, T_NAME_count, T_NAME_rows and T_NAME_columns. C has no empty arrays, so a
 * matrix with no entry gets a zero. */
static void define_matrix(emission *e, const char *name, sparse_terms *matrix, bool is_in_step)
{
    const char *const *states = e->model->rates.names;
    string_list notes = {0};
    if (matrix->count == 0)
        sparse_terms_add(matrix, 0, 0, TERM_ZERO);
    for (size_t k = 0; k < matrix->count; k++)
        string_list_absorb(&notes, string_printf("row %s, column %s", states[matrix->rows[k]],
                                                 states[matrix->columns[k]]));
    kernel_outputs outputs = outputs_of(name, matrix->terms, matrix->count);
    outputs.notes = (const char *const *)notes.items;
    char *kernel = string_printf("kernel_%s", name);
    if (is_in_step)
        emission_step_kernel(e, kernel, outputs, DIALECT_SCALAR);
    else
        emission_kernel(e, kernel, outputs);
    emission_pattern(e, name, matrix);
    workspace_add_reals(e, matrix->count);
    free(kernel);
    string_list_clear(&notes);
}

static void define_factors(emission *e, const sparse_terms *jacobian, size_t lanes)
{
    const model *m = e->model;
    sparse_lu lu;
    if (!sparse_lu_init(&lu, jacobian, m->has_mass ? &m->mass : NULL, m->rates.count))
        return;
    template_set(&e->values, "kernel_factor", text_string(&lu.factor));
    template_set(&e->values, "kernel_solve", text_string(&lu.solve));
    template_set_whole(&e->values, "factor_count", (long)lu.stored);
    template_set_whole(&e->values, "watched_count", (long)lu.watched);
    workspace_add_blocks(e, lu.stored, lanes);
    e->can_share_step = true;
    sparse_lu_clear(&lu);
}

bool small_model_define(emission *e, size_t lanes, fault *why)
{
    /* For each state in STEP_ARRAYS, besides its row of dense factors. */
    enum { BLOCKS = 10, REALS = 9 };
    model *m = e->model;
    const size_t states = m->rates.count;
    sparse_terms jacobian = {0};
    const bool ok = (!m->has_mass || model_pair_equations(m, why)) &&
                    jacobian_init(&jacobian, &m->graph, m->rates.terms, states, why);
    if (ok) {
        define_matrix(e, "jacobian", &jacobian, true);
        if (m->has_mass)
            define_matrix(e, "mass", &m->mass, false);
        define_factors(e, &jacobian, lanes);
        template_flag(&e->values, "is_unrolled", states <= MAX_UNROLLED_STATES);
        workspace_add_blocks(e, states * (states + BLOCKS) + 1, lanes);
        workspace_add_reals(e, states * REALS);
    }
    sparse_terms_clear(&jacobian);
    return ok;
}
