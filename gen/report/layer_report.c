#include <stdlib.h>

#include "base/c_text.h"
#include "base/decimal.h"
#include "base/memory.h"
#include "base/polynomial.h"
#include "base/template.h"
#include "report/json.h"
#include "report/latex.h"
#include "report/layer_chart.h"
#include "report/layer_terms.h"

static const char *const GRID_NAMES[GRID_POLYNOMIALS] = {"e", "xi", "eta", "beta", "denominator"};

/* All but the residual is for the Taylor schemes alone. */
typedef struct {
    bool is_taylor;
    slong power;
    layer_sum residual, numerator, denominator;
    layer_grid grid;
} findings;

static findings findings_of(const layer_scheme *layer)
{
    findings found = {.is_taylor = layer->kind != LAYER_EXPONENTIAL};
    found.power = layer_residual(&found.residual, layer);
    if (found.is_taylor) {
        layer_expand(&found.numerator, &found.denominator, layer);
        layer_grid_init(&found.grid, layer);
    }
    return found;
}

static void findings_clear(findings *found)
{
    layer_sum_clear(&found->residual);
    layer_sum_clear(&found->numerator);
    layer_sum_clear(&found->denominator);
    if (found->is_taylor)
        layer_grid_clear(&found->grid);
}

static void step_text(text *out, const layer_scheme *layer, const findings *found)
{
    if (layer->points == 1)
        text_add(out, "Index 1 is the step's right end.\n");
    else
        text_printf(out, "Index 0 is the step's left end, and %ld its right%s.\n",
                    layer->points - 1, layer->points > 2 ? ", with equal spacing between" : "");
    if (!found->is_taylor) {
        text_printf(out, "\nu_next = e u + %s, at z = (z0 + z1)/2\n",
                    layer->degree == 0 ? "beta (g0 + g1)/2" : "xi g1 + eta g0");
        return;
    }
    text_add(out, "\nu_next = (u + N)/D\n");
    layer_terms_text(out, "D", &found->denominator, TERMS_OF_STEP);
    layer_terms_text(out, "N", &found->numerator, TERMS_OF_STEP);
    text_add(out,
             layer_sum_is_nonnegative(&found->denominator)
                 ? "D's coefficients are all non-negative, so a > 0 gives D >= 1.\n"
                 : "D has negative coefficients, so they do not show that D >= 1 for a > 0.\n");
}

static void grid_text(text *out, const findings *found)
{
    static const char *const LEFT_SIDES[] = {"1/e", "xi/e", "eta/e", "beta/e"};
    if (!found->is_taylor) {
        text_add(out, "\nGrid functions:\n  e = exp(-z)\n  xi = (z - 1 + e)/z^2\n"
                      "  eta = (1 - e (z + 1))/z^2\n  beta = xi + eta = (1 - e)/z\n"
                      "\nThe stability function is exp(z), in z = lambda h.\n");
        return;
    }
    text_add(out, "\nGrid functions: for constant a and linear f, "
                  "u_next = e u + xi g(right) + eta g(left).\n");
    for (int i = GRID_E; i <= GRID_BETA; i++) {
        text line = {0};
        text_printf(&line, "  %s = ", LEFT_SIDES[i]);
        text_absorb(&line,
                    polynomial_string(found->grid.of[i == GRID_E ? GRID_DENOMINATOR : i], "z"));
        c_wrap(out, text_string(&line), "      ");
        text_clear(&line);
    }
}

static bool layer_text(text *out, const report_job *job, fault *why)
{
    const layer_scheme *layer = job->scheme->layer;
    findings found = findings_of(layer);
    (void)why;
    if (layer->terms > job->scheme->order)
        text_printf(out,
                    "That is for any smooth a and f; it is %ld if both are polynomials of degree "
                    "%ld at most.\n",
                    layer->terms, layer->degree);
    text_add(out, "A step of length h for eps u' + a u = f, with z = a h/eps and g = f h/eps.\n");
    step_text(out, layer, &found);
    text_printf(out, "\nThe residual, the exact solution minus the step, is r h^%ld + O(h^%ld):\n",
                found.power, found.power + 1);
    layer_terms_text(out, "r", &found.residual, TERMS_OF_RESIDUAL);
    grid_text(out, &found);
    findings_clear(&found);
    return true;
}

static number *places_new(const layer_scheme *layer)
{
    number *places = number_vec_init(layer->points);
    fmpq_t place;
    fmpq_init(place);
    for (slong i = 0; i < layer->points; i++) {
        layer_place(place, layer, i);
        number_set_rational(places + i, place);
    }
    fmpq_clear(place);
    return places;
}

static bool layer_json(text *out, const report_job *job, fault *why)
{
    const layer_scheme *layer = job->scheme->layer;
    findings found = findings_of(layer);
    number *places = places_new(layer);
    (void)why;
    json_whole(out, "degree", layer->degree);
    json_numbers(out, "points", places, layer->points, job->digits);
    if (found.is_taylor) {
        json_whole(out, "polynomial_order", layer->terms);
        layer_terms_json(out, "numerator", &found.numerator, TERMS_OF_STEP);
        layer_terms_json(out, "denominator", &found.denominator, TERMS_OF_STEP);
        json_bool(out, "denominator_nonnegative", layer_sum_is_nonnegative(&found.denominator));
        json_open(out, "grid_functions", '{');
        for (int i = 0; i < GRID_POLYNOMIALS; i++)
            json_polynomial(out, GRID_NAMES[i], found.grid.of[i]);
        json_close(out, '}');
    }
    json_open(out, "residual", '{');
    json_whole(out, "power", found.power);
    layer_terms_json(out, "terms", &found.residual, TERMS_OF_RESIDUAL);
    json_close(out, '}');
    number_vec_clear(places, layer->points);
    findings_clear(&found);
    return true;
}

static void taylor_latex(template_values *values, const findings *found)
{
    static const char *const LEFT_SIDES[] = {"1/e", "\\xi/e", "\\eta/e", "\\beta/e"};
    text displays = {0};
    layer_terms_latex(&displays, "D", &found->denominator, TERMS_OF_STEP);
    layer_terms_latex(&displays, "N", &found->numerator, TERMS_OF_STEP);
    template_absorb(values, "ratio", latex_joined(&displays));
    for (int i = GRID_E; i <= GRID_BETA; i++)
        latex_polynomial(&displays, LEFT_SIDES[i],
                         found->grid.of[i == GRID_E ? GRID_DENOMINATOR : i], "z");
    template_absorb(values, "grid", latex_joined(&displays));
    if (layer_sum_is_nonnegative(&found->denominator))
        template_set(values, "nonnegative", "");
}

static bool layer_latex(text *out, const report_job *job, fault *why)
{
    const layer_scheme *layer = job->scheme->layer;
    findings found = findings_of(layer);
    template_values values = {0};
    text residual = {0};
    layer_terms_latex(&residual, "r", &found.residual, TERMS_OF_RESIDUAL);
    template_absorb(&values, "residual", text_release(&residual));
    template_set_whole(&values, "power", found.power);
    template_set_whole(&values, "degree", layer->degree);
    if (layer->points > 1)
        template_set_whole(&values, "last_point", layer->points - 1);
    if (layer->terms > job->scheme->order)
        template_set_whole(&values, "polynomial_order", layer->terms);
    if (found.is_taylor)
        taylor_latex(&values, &found);
    else if (layer->degree == 0)
        template_set(&values, "averages", "");
    const bool ok = template_render(out, &values, "latex/layer.tex", why);
    template_values_clear(&values);
    findings_clear(&found);
    return ok;
}

/* `names` are those of the count, the coefficients, the powers and, for N, the indices of g. */
static void sum_constants(constant_set *set, const char *const names[4], const layer_sum *sum)
{
    number *coefficients = number_vec_init(sum->count);
    slong *lasts = memory_new((size_t)(sum->count * (sum->variables + 1)), sizeof *lasts),
          *powers = lasts + sum->count;
    for (slong i = 0; i < sum->count; i++) {
        number_set_rational(coefficients + i, sum->terms[i].coefficient);
        lasts[i] = sum->terms[i].last;
        for (slong v = 0; v < sum->variables; v++)
            powers[i * sum->variables + v] = sum->terms[i].powers[v];
    }
    constants_add_whole(set, names[0], "The number of its terms.", sum->count);
    constants_add_vector(set, names[1], "Their coefficients.", coefficients, sum->count);
    constants_add_wholes(set, names[2], "For each term in turn, the power of z at each point.",
                         powers, sum->count * sum->variables);
    if (names[3] != NULL)
        constants_add_wholes(set, names[3], "For each term, the point of its factor g.", lasts,
                             sum->count);
    free(lasts);
    number_vec_clear(coefficients, sum->count);
}

static void taylor_constants(constant_set *set, const findings *found)
{
    constants_add_note(set, "u_next = (u + N)/D, with z = a h/eps and g = f h/eps. First, D.");
    sum_constants(set, (const char *[]){"d_terms", "d_coefficients", "d_powers", NULL},
                  &found->denominator);
    constants_add_note(set, "Then N.");
    sum_constants(set, (const char *[]){"n_terms", "n_coefficients", "n_powers", "n_sources"},
                  &found->numerator);
    for (int i = GRID_XI; i <= GRID_DENOMINATOR; i++) {
        char *name = string_printf("grid_%s", GRID_NAMES[i]);
        constants_add_polynomial(set, name,
                                 i == GRID_DENOMINATOR
                                     ? "1/e, the grid functions' denominator, ascending in z."
                                     : "This grid function's numerator, ascending in z.",
                                 found->grid.of[i]);
        free(name);
    }
}

static bool layer_constants(constant_set *set, const report_job *job, fault *why)
{
    const layer_scheme *layer = job->scheme->layer;
    findings found = findings_of(layer);
    number *places = places_new(layer);
    (void)why;
    constants_add_whole(set, "points", "The number of points with values of a and f.",
                        layer->points);
    constants_add_vector(set, "places", "Those points, as parts of the step.", places,
                         layer->points);
    if (found.is_taylor) {
        taylor_constants(set, &found);
    } else {
        fmpq_poly_t series;
        fmpq_poly_init(series);
        layer_exponential_series(series, &(fmpq){LAYER_SERIES_REACH, 1}, job->real->bits);
        constants_add_polynomial(set, "series",
                                 "S, ascending. For |z| <= 2, xi = S(-z) and eta = exp(-z) S(z).",
                                 series);
        fmpq_poly_clear(series);
    }
    number_vec_clear(places, layer->points);
    findings_clear(&found);
    return true;
}

const report_form LAYER_REPORTS = {
    .text = layer_text,
    .json = layer_json,
    .latex = layer_latex,
    .constants = layer_constants,
    .chart = layer_chart,
};
