#include "emit/small_model.h"

#include <stdlib.h>

#include "base/c_text.h"
#include "base/memory.h"
#include "emit/large_matrix.h"
#include "emit/sparse_lu.h"
#include "model/history.h"
#include "model/jacobian.h"
#include "model/pairing.h"

/* More states than this do not fit the registers, so unrolling would only lengthen the code. */
enum { MAX_UNROLLED_STATES = 8 };

/* With more, an iteration is faster as a function of its own. */
enum { MAX_INLINED_STATES = 3 };

/* Past these the blocks outgrow the cache, and the large layout's threads begin to pay. */
enum { MOST_STATES = 1500, MOST_FACTOR_ENTRIES = 100000 };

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

static void define_factors(emission *e, const elimination *lu, size_t lanes)
{
    const bool can_pivot = lu->size <= SMALL_MOST_PIVOTED;
    template_flag(&e->values, "can_pivot", can_pivot);
    workspace_add_blocks(e, sparse_lu_define(&e->values, lu, LU_COMPLEX), lanes);
    workspace_add_blocks(e, can_pivot ? lu->size * lu->size : 1, lanes);
    e->can_share_step = true;
}

bool small_model_suits(const model *m)
{
    if (m->rates.count <= SMALL_MOST_PIVOTED)
        return true;
    if (m->has_mass || m->rates.count > MOST_STATES || large_matrix_spares_fill(m))
        return false;
    graph scratch;
    graph_init_copy(&scratch, &m->graph);
    sparse_terms jacobian = {0};
    elimination lu = {0};
    fault ignored;
    const bool suits =
        jacobian_init(&jacobian, &scratch, m->rates.terms, m->rates.count, &ignored) &&
        elimination_init(&lu, &jacobian, NULL, m->rates.count, MOST_FACTOR_ENTRIES);
    elimination_clear(&lu);
    sparse_terms_clear(&jacobian);
    graph_clear(&scratch);
    return suits;
}

bool small_model_matrices(sparse_terms *jacobian, emission *e, fault *why)
{
    model *m = e->model;
    if ((m->has_mass && !model_pair_equations(m, why)) ||
        !(e->system.has_history
              ? history_jacobian(jacobian, m, why)
              : jacobian_init(jacobian, &m->graph, m->rates.terms, m->rates.count, why)))
        return false;
    define_matrix(e, "jacobian", jacobian, true);
    if (m->has_mass)
        define_matrix(e, "mass", &m->mass, false);
    return true;
}

bool small_model_define(emission *e, size_t lanes, fault *why)
{
    /* For each state in STEP_ARRAYS, besides its factors. */
    enum { BLOCKS = 10, REALS = 10 };
    model *m = e->model;
    const size_t states = m->rates.count;
    sparse_terms jacobian = {0};
    const bool ok = small_model_matrices(&jacobian, e, why);
    if (ok) {
        elimination lu;
        elimination_init(&lu, &jacobian, m->has_mass ? &m->mass : NULL, states, SIZE_MAX);
        define_factors(e, &lu, lanes);
        elimination_clear(&lu);
        template_flag(&e->values, "is_unrolled", states <= MAX_UNROLLED_STATES);
        template_flag(&e->values, "is_tiny", states <= MAX_INLINED_STATES);
        workspace_add_blocks(e, states * BLOCKS + 1, lanes);
        workspace_add_reals(e, states * REALS);
    }
    sparse_terms_clear(&jacobian);
    return ok;
}
