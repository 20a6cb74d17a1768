#include "emit/derive_report.h"

#include <stdlib.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/polynomial.h"
#include "emit/json.h"
#include "scheme/collocation.h"

/* A rational node goes by its value, and an irrational one by its number. */
static char *place_label(const number *place, const node_set *set)
{
    for (slong i = 0; !place->is_rational && i < set->count; i++)
        if (arb_equal(place->ball, set->nodes[i].place.ball))
            return string_printf("c%ld", i + 1);
    return rational_string(place->rational);
}

/* Appends " + value" or " - value". */
static void add_signed(text *out, const number *value, slong digits)
{
    char *shown = number_string(value, digits);
    text_printf(out, "%c %s", *shown == '-' ? '-' : '+', shown + (*shown == '-'));
    free(shown);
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
            add_signed(out, weight, digits);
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

static void collocation_text(text *out, const node_set *set, slong digits)
{
    text_printf(out,
                "Collocation with %ld condition%s. Times are in units of tau, and F = f(t, u).\n",
                set->conditions, plural(set->conditions));
    text_add(out, "A residual is the exact solution minus the formula.\n");
    for (slong i = 0; i < set->count; i++) {
        if (!set->nodes[i].place.is_rational) {
            text_printf(out, "  c%ld = ", i + 1);
            text_absorb(out, number_string(&set->nodes[i].place, digits));
            text_add(out, "\n");
        }
    }
    collocation_table block;
    collocation_table_init(&block, set);
    for (slong j = 0; j < block.count; j++)
        row_text(out, &block.rows[j], set, digits);
    collocation_table_clear(&block);
}

static void function_text(text *out, const characteristic *phi)
{
    fmpq_poly_t numerator, denominator;
    fmpq_poly_init(numerator);
    fmpq_poly_init(denominator);
    characteristic_get_function(numerator, denominator, phi);
    text_add(out, "\nStability function R = P/Q, in z = lambda tau:\n  P = ");
    text_absorb(out, polynomial_string(numerator, "z"));
    text_add(out, "\n  Q = ");
    text_absorb(out, polynomial_string(denominator, "z"));
    text_add(out, "\n");
    fmpq_poly_clear(denominator);
    fmpq_poly_clear(numerator);
}

void derive_report_text(text *out, const scheme *s, slong digits)
{
    text_printf(out, "%s: order %ld\n", s->name, s->order);
    collocation_text(out, s->nodes, digits);
    function_text(out, &s->stability);
}

static void row_json(text *out, const collocation_row *row, const node_set *set, slong digits)
{
    json_open(out, NULL, '{');
    json_absorb(out, "node", number_string(&row->place, digits));
    json_open(out, "weights", '[');
    const number *weight = row->weights;
    for (slong i = 0; i < set->count; i++) {
        json_open(out, NULL, '[');
        for (slong k = 0; k < set->nodes[i].conditions; k++)
            json_absorb(out, NULL, number_string(weight++, digits));
        json_close(out, ']');
    }
    json_close(out, ']');
    json_open(out, "residual", '{');
    json_whole(out, "power", row->residual_power);
    json_absorb(out, "constant", number_string(&row->residual_constant, digits));
    json_close(out, '}');
    json_close(out, '}');
}

static void collocation_json(text *out, const node_set *set, slong digits)
{
    json_open(out, "nodes", '[');
    for (slong i = 0; i < set->count; i++)
        json_absorb(out, NULL, number_string(&set->nodes[i].place, digits));
    json_close(out, ']');
    collocation_table block;
    collocation_table_init(&block, set);
    json_open(out, "rows", '[');
    for (slong j = 0; j < block.count; j++)
        row_json(out, &block.rows[j], set, digits);
    json_close(out, ']');
    collocation_table_clear(&block);
}

static void polynomial_json(text *out, const char *key, const fmpq_poly_t poly)
{
    fmpq_t coefficient;
    fmpq_init(coefficient);
    json_open(out, key, '[');
    for (slong power = 0; power < fmpq_poly_length(poly); power++) {
        fmpq_poly_get_coeff_fmpq(coefficient, poly, power);
        json_absorb(out, NULL, rational_string(coefficient));
    }
    json_close(out, ']');
    fmpq_clear(coefficient);
}

static void function_json(text *out, const characteristic *phi)
{
    fmpq_poly_t numerator, denominator;
    fmpq_poly_init(numerator);
    fmpq_poly_init(denominator);
    characteristic_get_function(numerator, denominator, phi);
    json_open(out, "stability", '{');
    polynomial_json(out, "numerator", numerator);
    polynomial_json(out, "denominator", denominator);
    json_close(out, '}');
    fmpq_poly_clear(denominator);
    fmpq_poly_clear(numerator);
}

void derive_report_json(text *out, const scheme *s, slong digits)
{
    json_open(out, NULL, '{');
    json_string(out, "scheme", s->name);
    json_whole(out, "order", s->order);
    collocation_json(out, s->nodes, digits);
    function_json(out, &s->stability);
    json_close(out, '}');
    text_add(out, "\n");
}
