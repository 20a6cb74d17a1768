#include <math.h>
#include <stdlib.h>

#include "base/c_text.h"
#include "base/memory.h"
#include "emit/large_matrix.h"
#include "emit/large_model.h"
#include "emit/small_model.h"
#include "emit/sparse_lu.h"
#include "emit/stages_sums.h"
#include "emit/tape_code.h"
#include "model/jacobian.h"

/* A consistent start works on dense matrices, and the tables of generated factors hold short
 * indices. Past these, a model takes the large layout. */
enum { MOST_DENSE_STATES = 400, MOST_STATES = 65535, MOST_FACTOR_ENTRIES = 2000000 };

/* Beyond this, the lanes of a batch outgrow the cache. */
enum { MOST_ENTRIES_IN_LANES = 50000 };

/* How far along the negative axis a step is stable, to the nearest 1/64. */
static double stable_reach(const stages *form)
{
    const double stride = 1.0 / 64;
    double reach = stride;
    while (fabs(stages_growth(form, -reach - stride)) <= 1)
        reach += stride;
    return reach;
}

static double size_of(arb_srcptr weights, slong count)
{
    double size = 0;
    for (slong j = 0; j < count; j++)
        size += fabs(ball_estimate(weights + j));
    return size;
}

/* The rounding of a stage's argument reaches its u over the diagonal, if that is not 0. */
static double amplification(const stages *form)
{
    double sum = 0;
    for (slong j = 0; j < form->own; j++) {
        const bool is_divided = form->kind == STAGES_DIAGONAL && !arb_is_zero(form->diagonal + j);
        sum += size_of(form->result + j, 1) / (is_divided ? size_of(form->diagonal + j, 1) : 1);
    }
    return fmax(sum, 1);
}

static void define_scheme(emission *e, const stages *form, const dense_output *dense)
{
    template_values *values = &e->values;
    const real_type *real = e->job->real;
    template_flag(values, "is_explicit", form->kind == STAGES_EXPLICIT);
    template_flag(values, "is_rosenbrock", form->kind == STAGES_ROSENBROCK);
    template_flag(values, "is_diagonal", form->kind == STAGES_DIAGONAL);
    template_set_whole(values, "error_power", dense->error_power);
    template_set_whole(values, "own_stages", form->own);
    template_set_whole(values, "stages", form->count);
    template_set_whole(values, "end_stage", form->end_stage);
    template_set_whole(values, "dense_order", dense->fit.order);
    template_set_whole(values, "dense_terms", arb_mat_nrows(dense->fit.weights));
    template_set_whole(values, "always_checks", dense->need == DEFECT_ALWAYS);
    template_set_whole(values, "checks_if_read", dense->need != DEFECT_NEVER);
    template_absorb(values, "check_point", string_printf("%.17g", dense->check_point));
    template_absorb(values, "check_gain", string_printf("%.17g", dense->check_gain));
    template_absorb(values, "amplification", string_printf("%.0f", amplification(form)));
    template_absorb(values, "table_rounding", string_printf("%.1g", stages_limit(form, real)));
    if (form->kind == STAGES_EXPLICIT)
        template_absorb(values, "stable_reach", string_printf("%.17g", stable_reach(form)));
    stages_define_sums(values, form, dense, real);
}

static void define_drift(emission *e)
{
    model *m = e->model;
    term *drift = time_derivatives(&m->graph, m->rates.terms, m->rates.count);
    bool has_drift = false;
    for (size_t i = 0; i < m->rates.count; i++)
        has_drift |= drift[i] != TERM_ZERO;
    template_flag(&e->values, "has_drift", has_drift);
    if (!has_drift) {
        free(drift);
        return;
    }
    e->drift = drift;
    emission_step_kernel(e, "kernel_drift", named_outputs("drift", drift, &m->rates),
                         DIALECT_SCALAR);
}

static void define_factors(emission *e, const elimination *lu, size_t entries)
{
    const size_t states = lu->size;
    const bool can_pivot = lu->has_mass || states <= SMALL_MOST_PIVOTED;
    e->can_share_step = lu->count <= MOST_ENTRIES_IN_LANES;
    template_flag(&e->values, "has_generated_factors", true);
    template_flag(&e->values, "can_pivot", can_pivot);
    workspace_add_arrays(e, 1, sparse_lu_define(&e->values, lu, LU_REAL));
    workspace_add_arrays(e, 1, entries);
    workspace_add_arrays(e, lu->has_mass ? 4 : 1, can_pivot ? states * (states + 1) : 1);
}

static void define_large(emission *e)
{
    template_flag(&e->values, "is_large", true);
    template_flag(&e->values, "is_serial", true);
    template_flag(&e->values, "drops_undefined", true);
    template_set_whole(&e->values, "shifts", 1);
}

static bool needs_large_layout(const emission *e)
{
    const model *m = e->model;
    return e->job->asked & FEATURE(LARGE) || m->rates.count > MOST_STATES ||
           (m->has_mass && m->rates.count > MOST_DENSE_STATES) ||
           (m->rates.count > SMALL_MOST_PIVOTED && large_matrix_spares_fill(m));
}

static bool define_matrix(emission *e, bool *is_large, fault *why)
{
    const model *m = e->model;
    sparse_terms jacobian = {0};
    elimination lu = {0};
    *is_large = needs_large_layout(e);
    template_flag(&e->values, "takes_mass", m->has_mass);
    const bool ok = *is_large || small_model_matrices(&jacobian, e, why);
    if (ok && !*is_large)
        *is_large = !elimination_init(&lu, &jacobian, m->has_mass ? &m->mass : NULL, m->rates.count,
                                      MOST_FACTOR_ENTRIES);
    if (ok && !*is_large)
        define_factors(e, &lu, jacobian.count);
    elimination_clear(&lu);
    sparse_terms_clear(&jacobian);
    if (!ok || !*is_large)
        return ok;
    define_large(e);
    return large_model_define(e, 1, 0, why);
}

static void define_for_callbacks(emission *e, const stages *form)
{
    template_flag(&e->values, "takes_mass", e->takes_algebraic);
    template_flag(&e->values, "has_drift", form->kind == STAGES_ROSENBROCK);
    if (e->job->asked & FEATURE(LARGE)) {
        define_large(e);
        e->header = "collocation/large_header.h";
        e->example = "example/large.c";
        return;
    }
    template_flag(&e->values, "can_pivot", true);
    emission_use_series(e, 1); /* they give exact derivatives */
}

static bool has_one_diagonal(const stages *form)
{
    for (slong i = 1; i < form->own; i++)
        if (!arb_overlaps(form->diagonal + i, form->diagonal))
            return false;
    return true;
}

static bool define_system(emission *e, const stages *form, const dense_output *dense, fault *why)
{
    /* Those of VECTORS in stages/work.h, and the scratch space. */
    enum { VECTORS = 17, MOST_UNROLLED = 8 };
    if (e->model == NULL && form->kind != STAGES_EXPLICIT)
        define_for_callbacks(e, form);
    if (e->model == NULL)
        return true;
    const size_t states = e->model->rates.count;
    template_flag(&e->values, "tests_gentleness",
                  form->kind == STAGES_EXPLICIT && tape_suits_balls(e));
    template_flag(&e->values, "is_unrolled", states <= MOST_UNROLLED);
    workspace_add_arrays(e, (size_t)(VECTORS + form->count + arb_mat_nrows(dense->fit.weights)),
                         states);
    bool is_large = false;
    if (form->kind != STAGES_EXPLICIT && !define_matrix(e, &is_large, why))
        return false;
    template_flag(&e->values, "stays_in_registers",
                  states <= MOST_UNROLLED && !is_large && has_one_diagonal(form));
    if (form->kind == STAGES_ROSENBROCK) /* only now are the equations in their final order */
        define_drift(e);
    e->can_share_step &= form->kind == STAGES_ROSENBROCK && dense->need != DEFECT_ALWAYS;
    return true;
}

bool stages_code(emission *e, fault *why)
{
    stages form;
    dense_output dense;
    stages_init(&form, e->job->scheme);
    dense_output_init(&dense, &form);
    define_scheme(e, &form, &dense);
    const bool ok = define_system(e, &form, &dense, why);
    dense_output_clear(&dense);
    stages_clear(&form);
    return ok;
}
