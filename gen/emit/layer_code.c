#include "base/c_text.h"
#include "emit/emission.h"
#include "emit/layer_formula.h"
#include "model/linear_form.h"
#include "scheme/layer_polynomials.h"

/* Statements that set ratio[] from e, z[] and g[], which are all of this scalar or vector type. */
static char *ratio_kernel(const layer_formula *formula, const char *type, const real_type *real)
{
    static const char *const PARTS[FORMULA_OUTPUTS] = {"ONE", "EXCESS", "SOURCE"};
    const kernel_outputs outputs = {
        "ratio", formula->outputs, FORMULA_OUTPUTS, PARTS, &(kernel_names){"e", "z", "g", type},
        false};
    return kernel_print(&formula->graph, real, outputs, DIALECT_SCALAR, NULL);
}

static void define_taylor(template_values *values, const layer_scheme *layer, const real_type *real)
{
    static const char *const LEAST_NORMAL[REAL_TYPE_COUNT] = {"FLT_MIN", "DBL_MIN", "LDBL_MIN",
                                                              "LDBL_MIN"};
    layer_formula formula;
    layer_formula_init_cheapest(&formula, layer);
    template_absorb(values, "kernel_ratio", ratio_kernel(&formula, "smith_real", real));
    template_absorb(values, "kernel_ratios", ratio_kernel(&formula, "smith_part", real));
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
        c_add_constant(&list, coefficient, real);
    }
    template_absorb(values, "series", text_release(&list));
    template_set_whole(values, "series_reach", LAYER_SERIES_REACH);
    layer_exponential_series(series, &(fmpq){1, 2}, bits);
    template_set_whole(values, "short_series", fmpq_poly_length(series));
    define_logarithm(values, real);
    template_flag(values, "averages", layer->degree == 0);
    fmpq_clear(coefficient);
    fmpq_poly_clear(series);
}

static bool define_for_model(emission *e, fault *why)
{
    enum { MEMBERS = 64 };
    const scheme *s = e->job->scheme;
    linear_form form;
    if (!linear_form_init(&form, e->model, s->name, why)) {
        e->lacking = FEATURE(ANY_EQUATION);
        return false;
    }
    emission_kernel(e, "kernel_eps", outputs_of("eps", &form.eps, 1));
    emission_step_kernel(e, "kernel_coefficients",
                         (kernel_outputs){"value", (term[]){form.a, form.f}, 2,
                                          (const char *[]){"a", "f"}, NULL, false},
                         DIALECT_SCALAR);
    workspace_add_reals(e, MEMBERS);
    const bool interpolates_exactly = form.degree <= s->layer->degree;
    template_set_whole(&e->values, "model_order",
                       interpolates_exactly ? FLINT_MAX(s->layer->terms, s->order) : s->order);
    template_flag(&e->values, "misses_lag",
                  s->layer->points == 1 && s->layer->terms > 1 && !interpolates_exactly);
    e->header = "core/model.h layer/model_header.h";
    return true;
}

bool layer_code(emission *e, fault *why)
{
    const layer_scheme *layer = e->job->scheme->layer;
    template_set_whole(&e->values, "points", layer->points);
    if (layer->points > 1)
        template_set_whole(&e->values, "stride", layer->points - 1);
    template_flag(&e->values, "has_inner_points", layer->points > 2);
    (layer->kind != LAYER_EXPONENTIAL ? define_taylor : define_exponential)(&e->values, layer,
                                                                            e->job->real);
    if (e->model != NULL)
        return define_for_model(e, why);
    e->header = "layer/header.h";
    e->example = "example/layer.c";
    return true;
}
