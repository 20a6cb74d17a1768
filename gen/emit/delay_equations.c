/* With F the whole right side, G^-1 Q1 F is x' and G^-1 Q2 F is the change that one simple
 * iteration makes in y. So the stepper never needs B0, f and H apart. */
#include <stdlib.h>

#include "base/c_text.h"
#include "base/memory.h"
#include "emit/delay_model.h"
#include "model/jacobian.h"
#include "model/lagged.h"
#include "model/split.h"
#include "model/timing.h"

/* The matrix times the right sides. Caller frees. */
static term *fold_matrix(model *m, const fmpq_mat_t matrix)
{
    graph *g = &m->graph;
    term *rows = memory_new((size_t)fmpq_mat_nrows(matrix) + 1, sizeof *rows);
    for (slong i = 0; i < fmpq_mat_nrows(matrix); i++) {
        rows[i] = TERM_ZERO;
        for (slong j = 0; j < fmpq_mat_ncols(matrix); j++) {
            const term factor = graph_number(g, fmpq_mat_entry(matrix, i, j));
            rows[i] = graph_add(g, rows[i], graph_mul(g, factor, m->rates.terms[j]));
        }
    }
    return rows;
}

static void define_pattern(template_values *values, const char *name, const sparse_terms *matrix)
{
    static const char *const PARTS[] = {"rows", "columns", "count"};
    const size_t none = 0, *const lists[] = {matrix->rows, matrix->columns};
    for (size_t k = 0; k < COUNT_OF(PARTS); k++) {
        char *macro = string_printf("%s_%s", name, PARTS[k]);
        if (k == COUNT_OF(lists))
            template_set_whole(values, macro, (long)matrix->count);
        else if (matrix->count > 0)
            template_absorb(values, macro, c_index_list(lists[k], matrix->count));
        else
            template_absorb(values, macro, c_index_list(&none, 1));
        free(macro);
    }
}

static bool define_with_jacobian(template_values *values, const char *name, const stepper_job *job,
                                 const term *terms, size_t count, fault *why)
{
    sparse_terms jacobian;
    const bool ok = jacobian_init(&jacobian, &job->model->graph, terms, count, why);
    if (ok) {
        char *function = string_printf("kernel_%s", name);
        char *derivative = string_printf("kernel_%s_jacobian", name);
        delay_define_function(values, function, job, terms, count);
        delay_define_function(values, derivative, job, jacobian.terms, jacobian.count);
        define_pattern(values, name, &jacobian);
        free(function);
        free(derivative);
    }
    sparse_terms_clear(&jacobian);
    return ok;
}

/* Column by column, as the runtime expects. */
static void define_null_space(template_values *values, const stepper_job *job, const pencil *p)
{
    sparse_terms places = {0};
    text entries = {0};
    for (slong j = 0; j < p->nullity; j++) {
        for (slong i = 0; i < p->size; i++) {
            if (fmpq_is_zero(fmpq_mat_entry(p->kernel, i, j)))
                continue;
            sparse_terms_add(&places, (size_t)i, (size_t)j, NO_TERM);
            delay_add_constant(&entries, fmpq_mat_entry(p->kernel, i, j), job->real);
        }
    }
    define_pattern(values, "null", &places);
    delay_define_list(values, "null_entries", &entries);
    sparse_terms_clear(&places);
}

/* Such as "equation 2 (line 8)" or "equation 3 (line 5) - 2 * equation 1 (line 3)". */
static void add_constraint_name(text *out, const model *m, const fmpq *factors)
{
    fmpq_t size;
    fmpq_init(size);
    const char *plus = "", *minus = "-";
    for (size_t i = 0; i < m->rates.count; i++) {
        if (fmpq_is_zero(factors + i))
            continue;
        fmpq_abs(size, factors + i);
        text_printf(out, "\n    \"%s", fmpq_sgn(factors + i) < 0 ? minus : plus);
        if (!fmpq_is_one(size))
            text_printf(out, "%.6g * ", fmpq_get_d(size));
        text_printf(out, "equation %zu (line %d)\"", i + 1, m->equations_at[i].line);
        plus = " + ";
        minus = " - ";
    }
    text_add(out, ",");
    fmpq_clear(size);
}

static void define_constraints(template_values *values, const stepper_job *job, const pencil *p)
{
    text names = {0};
    for (slong k = 0; k < p->nullity; k++)
        add_constraint_name(&names, job->model, fmpq_mat_entry(p->cokernel, k, 0));
    template_absorb(values, "constraint_names", text_release(&names));
    template_set_whole(values, "constraints", p->nullity);
    define_null_space(values, job, p);
}

/* Without a mass matrix the split is trivial, and is not limited in size. */
bool delay_define_equations(template_values *values, const stepper_job *job, fault *why)
{
    model *m = job->model;
    model_split split = {0};
    lagged_allow_zero(m);
    if (m->has_mass && !split_init(&split, m, why)) {
        split_clear(&split);
        return false;
    }
    const pencil *p = &split.pencil;
    const size_t n = m->rates.count, constraints = (size_t)p->nullity;
    timing_detach_switches(&m->graph, m->rates.terms, n);
    term *slopes = split.has_pencil ? fold_matrix(m, p->matrix[PENCIL_TO_X]) : NULL;
    term *corrections = fold_matrix(m, p->to_kernel), *residuals = fold_matrix(m, p->cokernel);
    const bool ok = define_with_jacobian(values, "slope", job,
                                         slopes != NULL ? slopes : m->rates.terms, n, why) &&
                    define_with_jacobian(values, "correction", job, corrections, constraints, why);
    delay_define_function(values, "kernel_residual", job, residuals, constraints);
    delay_define_function(values, "kernel_premises", job, split.premises, split.premise_count);
    template_set_whole(values, "premise_count", (long)split.premise_count);
    define_constraints(values, job, p);
    free(slopes);
    free(corrections);
    free(residuals);
    split_clear(&split);
    return ok;
}
