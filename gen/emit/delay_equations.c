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

static bool define_with_jacobian(emission *e, const char *name, const term *terms, size_t count,
                                 fault *why)
{
    sparse_terms jacobian;
    const bool ok = jacobian_init(&jacobian, &e->model->graph, terms, count, why);
    if (ok) {
        char *function = string_printf("kernel_%s", name);
        char *derivative = string_printf("kernel_%s_jacobian", name);
        emission_kernel(e, function, outputs_of("out", terms, count));
        emission_kernel(e, derivative, outputs_of("out", jacobian.terms, jacobian.count));
        emission_pattern(e, name, &jacobian);
        free(function);
        free(derivative);
    }
    sparse_terms_clear(&jacobian);
    return ok;
}

/* Column by column, as the runtime expects. */
static void define_null_space(emission *e, const pencil *p)
{
    sparse_terms places = {0};
    text entries = {0};
    for (slong j = 0; j < p->nullity; j++) {
        for (slong i = 0; i < p->size; i++) {
            if (fmpq_is_zero(fmpq_mat_entry(p->kernel, i, j)))
                continue;
            sparse_terms_add(&places, (size_t)i, (size_t)j, NO_TERM);
            c_add_constant(&entries, fmpq_mat_entry(p->kernel, i, j), e->job->real);
        }
    }
    emission_pattern(e, "null", &places);
    template_absorb(&e->values, "null_entries", c_list(&entries));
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

static void define_constraints(emission *e, const pencil *p)
{
    text names = {0};
    for (slong k = 0; k < p->nullity; k++)
        add_constraint_name(&names, e->model, fmpq_mat_entry(p->cokernel, k, 0));
    template_absorb(&e->values, "constraint_names", text_release(&names));
    template_set_whole(&e->values, "constraints", p->nullity);
    define_null_space(e, p);
}

/* Without a mass matrix the split is trivial, and is not limited in size. */
bool delay_define_equations(emission *e, fault *why)
{
    model *m = e->model;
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
    const bool ok =
        define_with_jacobian(e, "slope", slopes != NULL ? slopes : m->rates.terms, n, why) &&
        define_with_jacobian(e, "correction", corrections, constraints, why);
    emission_kernel(e, "kernel_residual", outputs_of("out", residuals, constraints));
    emission_kernel(e, "kernel_split_premises",
                    outputs_of("out", split.premises, split.premise_count));
    template_set_whole(&e->values, "split_premise_count", (long)split.premise_count);
    define_constraints(e, p);
    free(slopes);
    free(corrections);
    free(residuals);
    split_clear(&split);
    return ok;
}
