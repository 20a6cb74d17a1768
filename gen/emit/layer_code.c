#include <stdlib.h>

#include "base/c_text.h"
#include "base/memory.h"
#include "emit/layer_kernel.h"
#include "emit/model_code.h"
#include "model/linear_form.h"
#include "scheme/layer_polynomials.h"

static void define_taylor(template_values *values, const layer_scheme *layer, const real_type *real)
{
    static const char *const LEAST_NORMAL[REAL_TYPE_COUNT] = {"FLT_MIN", "DBL_MIN", "LDBL_MIN",
                                                              "LDBL_MIN"};
    layer_formula formula;
    layer_formula_init_cheapest(&formula, layer);
    template_absorb(values, "kernel_ratio", layer_kernel_print(&formula, "smith_real", real));
    template_absorb(values, "kernel_ratios", layer_kernel_print(&formula, "smith_part", real));
    template_set(values, "formula",
                 formula.kind == FORMULA_NESTED ? "nested polynomials" : "a recurrence");
    template_absorb(values, "operations",
                    string_printf("%ld addition%s and %ld multiplication%s", formula.additions,
                                  plural(formula.additions), formula.multiplications,
                                  plural(formula.multiplications)));
    template_set(values, "least_normal", LEAST_NORMAL[real - REAL_TYPES]);
    layer_formula_clear(&formula);
}

/* log 2 in two parts, of which the first times any exponent of the type is exact. */
static void define_logarithm(template_values *values, const real_type *real)
{
    enum { EXPONENT_BITS = 12 };
    number *parts = number_vec_init(3), *high = parts + 1, *low = parts + 2;
    arb_const_log2(parts->ball, NUMBER_BITS);
    number_set_ball(parts, parts->ball);
    arf_set_round(arb_midref(high->ball), arb_midref(parts->ball), real->bits - EXPONENT_BITS,
                  ARF_RND_NEAR);
    number_set_ball(high, high->ball);
    number_sub(low, parts, high);
    template_absorb(values, "log2_high", c_number(high, real));
    template_absorb(values, "log2_low", c_number(low, real));
    number_vec_clear(parts, 3);
}

static void define_exponential(template_values *values, const layer_scheme *layer,
                               const real_type *real)
{
    /* Where long double is wider than on x86, it is quad. */
    const slong bits = real->bits > 53 ? REAL_TYPES[REAL_QUAD].bits : real->bits;
    fmpq_poly_t series;
    fmpq_t coefficient;
    fmpq_poly_init(series);
    fmpq_init(coefficient);
    layer_exponential_series(series, &(fmpq){LAYER_SERIES_REACH, 1}, bits);
    text list = {0};
    for (slong k = 0; k < fmpq_poly_length(series); k++) {
        fmpq_poly_get_coeff_fmpq(coefficient, series, k);
        char *literal = c_constant(coefficient, real), *line = string_printf("    %s,", literal);
        c_wrap(&list, line, "        ");
        free(line);
        free(literal);
    }
    template_absorb(values, "series", text_release(&list));
    template_set_whole(values, "series_reach", LAYER_SERIES_REACH);
    layer_exponential_series(series, &(fmpq){1, 2}, bits);
    template_set_whole(values, "short_series", fmpq_poly_length(series));
    define_logarithm(values, real);
    if (layer->degree == 0)
        template_set(values, "averages", "");
    fmpq_clear(coefficient);
    fmpq_poly_clear(series);
}

static bool define_model(template_values *values, const stepper_job *job, fault *why)
{
    enum { OWN_REALS = 96 }; /* the rest of the workspace, in the narrowest type */
    const scheme *s = job->scheme;
    linear_form form;
    if (!linear_form_init(&form, job->model, s->name, why))
        return false;
    held_terms held = {0};
    model_code_kernel(values, "kernel_eps", job, (kernel_outputs){"eps", &form.eps, 1, NULL},
                      DIALECT_SCALAR, NULL);
    model_code_kernel(
        values, "kernel_coefficients", job,
        (kernel_outputs){"value", (term[]){form.a, form.f}, 2, (const char *[]){"a", "f"}},
        DIALECT_SCALAR, &held);
    const size_t reals = model_code_define(values, job, &held);
    held_terms_clear(&held);
    template_set_whole(values, "workspace_reals", (long)reals + OWN_REALS);
    const bool interpolates_exactly = form.degree <= s->layer->degree;
    template_set_whole(values, "model_order",
                       interpolates_exactly ? FLINT_MAX(s->layer->terms, s->order) : s->order);
    if (s->layer->points == 1 && s->layer->terms > 1 && !interpolates_exactly)
        template_set(values, "misses_lag", "");
    return true;
}

bool layer_code(template_values *values, stepper_parts *parts, const stepper_job *job, fault *why)
{
    const layer_scheme *layer = job->scheme->layer;
    const bool is_taylor = layer->kind != LAYER_EXPONENTIAL;
    if (job->model != NULL) {
        if (!define_model(values, job, why))
            return false;
        parts->source = is_taylor ? "layer_head.c layer_taylor.c model_kernels.c layer_model.c "
                                    "layer_stepper.c"
                                  : "layer_head.c layer_exponential.c model_kernels.c "
                                    "layer_model.c layer_stepper.c";
        parts->header = "model.h layer_model.h";
        parts->solver = "solve_report.c solve_layer.c solve_stepper.c";
    } else {
        parts->source = is_taylor ? "layer_head.c layer_taylor.c layer_lanes.c "
                                    "layer_taylor_lanes.c layer_library.c"
                                  : "layer_head.c layer_exponential.c layer_lanes.c "
                                    "layer_exponential_lanes.c layer_library.c";
        parts->header = "layer.h";
        parts->example = "example_layer.c";
    }
    template_set_whole(values, "points", layer->points);
    if (layer->points > 1)
        template_set_whole(values, "stride", layer->points - 1);
    if (layer->points > 2)
        template_set(values, "has_inner_points", "");
    (is_taylor ? define_taylor : define_exponential)(values, layer, job->real);
    return true;
}
