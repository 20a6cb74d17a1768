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

/* No shorter step mends a bad pivot of an algebraic equation, so a model with a mass matrix keeps
 * room for dense factors up to this size, where that is a few megabytes. */
enum { MOST_PIVOTED_WITH_MASS = 200 };

/* Past these the blocks outgrow the cache, and the large layout's threads begin to pay. */
enum { MOST_STATES = 1500, MOST_FACTOR_ENTRIES = 100000 };

/* Its patterns hold states as unsigned shorts, and its Jacobian is searched row by row. */
enum { MOST_POSSIBLE_STATES = 20000 };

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
    const bool can_pivot = lu->size <= (lu->has_mass ? MOST_PIVOTED_WITH_MASS : SMALL_MOST_PIVOTED);
    template_flag(&e->values, "starts_sparsely", lu->has_mass && lu->size > SMALL_MOST_PIVOTED);
    template_flag(&e->values, "can_pivot", can_pivot);
    workspace_add_blocks(e, sparse_lu_define(&e->values, lu, LU_COMPLEX), lanes);
    workspace_add_blocks(e, can_pivot ? lu->size * lu->size : 1, lanes);
    e->can_share_step = true;
}

/* Whether each equation has one slope of its own, or else gives one algebraic unknown outright. A
 * short enough step then has no bad pivot. */
static bool is_solved_for_unknowns(const model *m, const graph *g, const sparse_terms *jacobian)
{
    const size_t n = m->rates.count;
    size_t *in_row = memory_new(3 * n, sizeof *in_row), *in_column = in_row + n;
    size_t *algebraic_in_row = in_column + n;
    bool is_solved = true;
    for (size_t e = 0; e < m->mass.count; e++)
        is_solved &= in_row[m->mass.rows[e]]++ + in_column[m->mass.columns[e]]++ == 0 &&
                     graph_value(g, m->mass.terms[e]) != NULL;
    for (size_t e = 0; e < jacobian->count; e++)
        if (in_row[jacobian->rows[e]] + in_column[jacobian->columns[e]] == 0)
            is_solved &= algebraic_in_row[jacobian->rows[e]]++ == 0 &&
                         graph_value(g, jacobian->terms[e]) != NULL;
    free(in_row);
    return is_solved;
}

bool small_model_suits(const model *m)
{
    return m->rates.count <= SMALL_MOST_PIVOTED ||
           (m->rates.count <= MOST_STATES && !large_matrix_spares_fill(m) &&
            small_model_can_take(m));
}

bool small_model_can_take(const model *m)
{
    if (m->rates.count <= SMALL_MOST_PIVOTED || m->rates.count > MOST_POSSIBLE_STATES)
        return m->rates.count <= SMALL_MOST_PIVOTED;
    graph scratch;
    graph_init_copy(&scratch, &m->graph);
    sparse_terms jacobian = {0};
    elimination lu = {0};
    fault ignored;
    const bool suits =
        jacobian_init(&jacobian, &scratch, m->rates.terms, m->rates.count, &ignored) &&
        (!m->has_mass || m->rates.count <= MOST_PIVOTED_WITH_MASS ||
         is_solved_for_unknowns(m, &scratch, &jacobian)) &&
        elimination_init(&lu, &jacobian, m->has_mass ? &m->mass : NULL, m->rates.count,
                         MOST_FACTOR_ENTRIES);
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
