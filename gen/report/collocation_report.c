#include <stdlib.h>

#include "base/decimal.h"
#include "base/template.h"
#include "report/json.h"
#include "report/latex.h"
#include "report/report_form.h"
#include "report/report_text.h"
#include "scheme/collocation.h"

/* A rational node goes by its value, and an irrational one by its number. */
static char *place_label(const number *place, const node_set *set)
{
    for (slong i = 0; !place->is_rational && i < set->count; i++)
        if (arb_equal(place->ball, set->nodes[i].place.ball))
            return string_printf("c%ld", i + 1);
    return rational_string(place->rational);
}

static void row_text(text *out, const collocation_row *row, const node_set *set, slong digits)
{
    char *label = place_label(&row->place, set);
    text_printf(out, "\nu(%s) = u(0)\n", label);
    free(label);
    const number *weight = row->weights;
    for (slong i = 0; i < set->count; i++) {
        label = place_label(&set->nodes[i].place, set);
        for (slong k = 0; k < set->nodes[i].conditions; k++, weight++) {
            if (number_is_zero(weight))
                continue;
            text_add(out, "    ");
            text_add_signed(out, weight, digits);
            if (k == 0)
                text_printf(out, " tau F(%s)\n", label);
            else if (k <= 3)
                text_printf(out, " tau^%ld F%.*s(%s)\n", k + 1, (int)k, "'''", label);
            else
                text_printf(out, " tau^%ld F^(%ld)(%s)\n", k + 1, k, label);
        }
        free(label);
    }
    text_add(out, "  residual: ");
    text_absorb(out, number_string(&row->residual_constant, digits));
    text_printf(out, " tau^%ld u^(%ld)\n", row->residual_power, row->residual_power);
}

static bool collocation_text(text *out, const report_job *job, fault *why)
{
    (void)why;
    const node_set *set = job->scheme->nodes;
    text_printf(out,
                "Collocation with %ld condition%s. Times are in units of tau, and F = f(t, u).\n",
                set->conditions, plural(set->conditions));
    text_add(out, "A residual is the exact solution minus the formula.\n");
    for (slong i = 0; i < set->count; i++) {
        if (!set->nodes[i].place.is_rational) {
            text_printf(out, "  c%ld = ", i + 1);
            text_absorb(out, number_string(&set->nodes[i].place, job->digits));
            text_add(out, "\n");
        }
    }
    collocation_table block;
    collocation_table_init(&block, set);
    for (slong j = 0; j < block.count; j++)
        row_text(out, &block.rows[j], set, job->digits);
    collocation_table_clear(&block);
    return true;
}

static void row_json(text *out, const collocation_row *row, const node_set *set, slong digits)
{
    json_open(out, NULL, '{');
    json_absorb(out, "node", number_string(&row->place, digits));
    json_open(out, "weights", '[');
    const number *weight = row->weights;
    for (slong i = 0; i < set->count; i++) {
        json_numbers(out, NULL, weight, set->nodes[i].conditions, digits);
        weight += set->nodes[i].conditions;
    }
    json_close(out, ']');
    json_open(out, "residual", '{');
    json_whole(out, "power", row->residual_power);
    json_absorb(out, "constant", number_string(&row->residual_constant, digits));
    json_close(out, '}');
    json_close(out, '}');
}

static bool collocation_json(text *out, const report_job *job, fault *why)
{
    (void)why;
    const node_set *set = job->scheme->nodes;
    json_open(out, "nodes", '[');
    for (slong i = 0; i < set->count; i++)
        json_absorb(out, NULL, number_string(&set->nodes[i].place, job->digits));
    json_close(out, ']');
    collocation_table block;
    collocation_table_init(&block, set);
    json_open(out, "rows", '[');
    for (slong j = 0; j < block.count; j++)
        row_json(out, &block.rows[j], set, job->digits);
    json_close(out, ']');
    collocation_table_clear(&block);
    return true;
}

static bool nodes_are_short(const node_set *set)
{
    for (slong i = 0; i < set->count; i++) {
        const number *place = &set->nodes[i].place;
        if (!place->is_rational || fmpq_height_bits(place->rational) > 7)
            return false;
    }
    return true;
}

/* Nodes go by their values only if all of those are short. */
static char *place_latex(const number *place, const node_set *set)
{
    for (slong i = 0; !nodes_are_short(set) && i < set->count; i++)
        if (arb_equal(place->ball, set->nodes[i].place.ball))
            return string_printf("c_{%ld}", i + 1);
    return rational_string(place->rational);
}

static char *datum_latex(const node_set *set, slong index, slong derivative)
{
    text out = {0};
    text_absorb(&out, latex_power("\\tau", derivative + 1));
    if (derivative <= 3)
        text_printf(&out, " F%.*s(", (int)derivative, "'''");
    else
        text_printf(&out, " F^{(%ld)}(", derivative);
    text_absorb(&out, place_latex(&set->nodes[index].place, set));
    text_add(&out, ")");
    return text_release(&out);
}

static void row_latex(text *formulas, text *residuals, const collocation_row *row,
                      const report_job *job)
{
    const node_set *set = job->scheme->nodes;
    char *place = place_latex(&row->place, set), *left = string_printf("u(%s)", place);
    latex_sum sum = latex_sum_begin(formulas, left);
    latex_sum_add_term(&sum, "u(0)");
    const number *weight = row->weights;
    for (slong i = 0; i < set->count; i++) {
        for (slong k = 0; k < set->nodes[i].conditions; k++) {
            char *datum = datum_latex(set, i, k);
            latex_sum_add(&sum, weight++, job->digits, datum);
            free(datum);
        }
    }
    latex_sum_end(&sum);
    char *factor = string_printf("\\tau^{%ld} u^{(%ld)}", row->residual_power, row->residual_power);
    *left = 'r';
    sum = latex_sum_begin(residuals, left);
    latex_sum_add(&sum, &row->residual_constant, job->digits, factor);
    latex_sum_end(&sum);
    free(factor);
    free(left);
    free(place);
}

static bool collocation_latex(text *out, const report_job *job, fault *why)
{
    const node_set *set = job->scheme->nodes;
    text nodes = {0}, formulas = {0}, residuals = {0};
    for (slong i = 0; !nodes_are_short(set) && i < set->count; i++) {
        char *left = place_latex(&set->nodes[i].place, set);
        latex_value(&nodes, left, &set->nodes[i].place, job->digits);
        free(left);
    }
    collocation_table block;
    collocation_table_init(&block, set);
    for (slong j = 0; j < block.count; j++)
        row_latex(&formulas, &residuals, &block.rows[j], job);
    collocation_table_clear(&block);
    template_values values = {0};
    if (nodes.length > 0)
        template_absorb(&values, "nodes", latex_joined(&nodes));
    template_absorb(&values, "formulas", latex_joined(&formulas));
    template_absorb(&values, "residuals", latex_joined(&residuals));
    const bool ok = template_render(out, &values, "latex/collocation.tex", why);
    template_values_clear(&values);
    return ok;
}

static void node_constants(constant_set *out, const node_set *set)
{
    slong conditions[NODES_MAX_CONDITIONS];
    number *places = number_vec_init(set->count);
    for (slong i = 0; i < set->count; i++) {
        conditions[i] = set->nodes[i].conditions;
        number_set(&places[i], &set->nodes[i].place);
    }
    constants_add_whole(out, "nodes", "The number of nodes.", set->count);
    constants_add_vector(out, "nodes", "The nodes, in units of tau.", places, set->count);
    constants_add_wholes(
        out, "conditions",
        "Node i matches F = f(t, u) and its total derivatives F^(k), for k < conditions[i].",
        conditions, set->count);
    number_vec_clear(places, set->count);
}

static bool collocation_constants(constant_set *out, const report_job *job, fault *why)
{
    (void)why;
    const node_set *set = job->scheme->nodes;
    collocation_table block;
    table weights;
    collocation_table_init(&block, set);
    table_init(&weights, block.count, set->conditions);
    number *places = number_vec_init(2 * block.count), *residuals = places + block.count;
    slong powers[NODES_MAX_CONDITIONS + 1];
    for (slong j = 0; j < block.count; j++) {
        number_set(&places[j], &block.rows[j].place);
        number_set(&residuals[j], &block.rows[j].residual_constant);
        powers[j] = block.rows[j].residual_power;
        for (slong m = 0; m < set->conditions; m++)
            number_set(table_entry(&weights, j, m), &block.rows[j].weights[m]);
    }
    node_constants(out, set);
    constants_add_whole(out, "rows", "The number of formulas. The last one ends the step.",
                        block.count);
    constants_add_whole(out, "conditions", "The number of weights in each formula.",
                        set->conditions);
    constants_add_vector(out, "places", "Where each formula gives u, in units of tau.", places,
                         block.count);
    constants_add_table(
        out, "weights",
        "u(places[j]) = u(0) + sum over m of weights[j][m] tau^(k+1) F^(k)(nodes[i]),\n"
        "where m counts through each node i in turn, and through k within it.",
        &weights);
    constants_add_vector(out, "residuals",
                         "The exact solution minus formula j is about residuals[j] tau^q u^(q).",
                         residuals, block.count);
    constants_add_wholes(out, "residual_powers", "The power q for each formula.", powers,
                         block.count);
    number_vec_clear(places, 2 * block.count);
    table_clear(&weights);
    collocation_table_clear(&block);
    return true;
}

const report_form COLLOCATION_REPORTS = {
    .text = collocation_text,
    .json = collocation_json,
    .latex = collocation_latex,
    .constants = collocation_constants,
};
