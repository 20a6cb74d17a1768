#include "emit/collocation_model.h"

#include <stdlib.h>

#include "base/c_text.h"
#include "base/memory.h"
#include "emit/model_code.h"
#include "emit/sparse_lu.h"
#include "model/jacobian.h"
#include "model/mass.h"
#include "model/pairing.h"
#include "scheme/step_form.h"

enum { MAX_UNROLLED_STATES = 8 };

/* Sets T_kernel_NAME, T_NAME_count, T_NAME_rows and T_NAME_columns. */
static void define_matrix(template_values *values, const char *name, const stepper_job *job,
                          const sparse_terms *matrix, held_terms *held)
{
    const char *const *states = job->model->rates.names;
    string_list notes = {0}, macros = {0};
    for (size_t e = 0; e < matrix->count; e++)
        string_list_absorb(&notes, string_printf("row %s, column %s", states[matrix->rows[e]],
                                                 states[matrix->columns[e]]));
    char *names = string_printf("kernel_%s %s_count %s_rows %s_columns", name, name, name, name);
    string_list_split(&macros, names, " ");
    model_code_kernel(
        values, macros.items[0], job,
        (kernel_outputs){name, matrix->terms, matrix->count, (const char *const *)notes.items},
        DIALECT_SCALAR, held);
    template_set_whole(values, macros.items[1], (long)matrix->count);
    template_absorb(values, macros.items[2], c_index_list(matrix->rows, matrix->count));
    template_absorb(values, macros.items[3], c_index_list(matrix->columns, matrix->count));
    free(names);
    string_list_clear(&macros);
    string_list_clear(&notes);
}

/* Returns the blocks that the factors take. */
static size_t define_factors(template_values *values, const model *m, const sparse_terms *jacobian)
{
    sparse_lu lu;
    if (!sparse_lu_init(&lu, jacobian, m->has_mass ? &m->mass : NULL, m->rates.count))
        return 0;
    template_set(values, "kernel_factor", text_string(&lu.factor));
    template_set(values, "kernel_solve", text_string(&lu.solve));
    template_set_whole(values, "factor_count", (long)lu.stored);
    template_set_whole(values, "watched_count", (long)lu.watched);
    sparse_lu_clear(&lu);
    return lu.stored;
}

/* The emitted source asserts that this bounds its own exact count. */
static size_t workspace_reals(collocation_needs needs, size_t states, size_t factors, size_t reals)
{
    enum {
        WIDEST = 8,
        BLOCKS_PER_STATE = 11,
        REALS_PER_STATE = 12,
        SERIES_PER_STATE = 2 * (STEP_MAX_CONDITIONS + 1),
        FIXED = 128
    };
    const size_t lanes = (needs.lanes + WIDEST - 1) / WIDEST * WIDEST;
    return lanes * (states * (states + BLOCKS_PER_STATE) + factors) + reals + FIXED +
           states * (size_t)(REALS_PER_STATE + (needs.series ? SERIES_PER_STATE : 0));
}

static bool prepare(model *m, const stepper_job *job, collocation_needs needs, fault *why)
{
    if (!needs.takes_mass)
        return mass_divide(m, job->scheme->name, why);
    return !m->has_mass || model_pair_equations(m, why);
}

bool collocation_model_define(template_values *values, const stepper_job *job,
                              collocation_needs needs, fault *why)
{
    model *m = job->model;
    sparse_terms jacobian = {0};
    held_terms held = {0};
    const bool ok = prepare(m, job, needs, why) &&
                    jacobian_init(&jacobian, &m->graph, m->rates.terms, m->rates.count, why);
    if (ok) {
        if (jacobian.count == 0) /* C has no empty arrays */
            sparse_terms_add(&jacobian, 0, 0, TERM_ZERO);
        if (m->has_mass && m->mass.count == 0)
            sparse_terms_add(&m->mass, 0, 0, TERM_ZERO);
        model_code_rates(values, "kernel_block", job, needs.jets ? DIALECT_JETS : DIALECT_LANES,
                         &held);
        if (needs.series)
            model_code_rates(values, "kernel_series", job, DIALECT_SERIES, &held);
        define_matrix(values, "jacobian", job, &jacobian, &held);
        if (m->has_mass) {
            template_set(values, "takes_mass", "");
            define_matrix(values, "mass", job, &m->mass, NULL);
        }
        model_code_positivity(values, m);
        if (m->rates.count <= MAX_UNROLLED_STATES)
            template_set(values, "is_small", "");
        const size_t factors = define_factors(values, m, &jacobian);
        const size_t reals = model_code_define(values, job, &held) + jacobian.count + m->mass.count;
        template_set_whole(values, "workspace_reals",
                           (long)workspace_reals(needs, m->rates.count, factors, reals));
    }
    held_terms_clear(&held);
    sparse_terms_clear(&jacobian);
    return ok;
}
