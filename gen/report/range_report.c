#include "report/range_report.h"

#include <math.h>
#include <stdlib.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/path.h"
#include "base/surd_ball.h"
#include "method/method.h"
#include "report/json.h"
#include "report/latex.h"

enum { CHART_INTERVALS = 240, FEWEST_JSON_DECIMALS = 10 };

static bool is_single(const stable_range *range)
{
    const number *low = &range->ends[0].value, *high = &range->ends[1].value;
    return low->is_rational && high->is_rational && fmpq_equal(low->rational, high->rational);
}

static char *end_text(const range_end *end, slong decimals)
{
    return end->value.is_rational ? decimal_or_fraction(end->value.rational)
                                  : number_decimals(&end->value, decimals);
}

/* Such as 1/3 <= g < 1, with the given sign for "at most". */
static void add_range(text *out, const stable_range *range, const char *name, const char *at_most,
                      slong decimals)
{
    if (!is_single(range)) {
        text_absorb(out, end_text(range->ends, decimals));
        text_printf(out, " %s ", range->ends[0].is_included ? at_most : "<");
    }
    text_printf(out, "%s %s ", name,
                is_single(range)             ? "="
                : range->ends[1].is_included ? at_most
                                             : "<");
    text_absorb(out, end_text(range->ends + 1, decimals));
}

static void add_span(text *out, const free_parameter *p)
{
    text_add(out, "from ");
    text_absorb(out, decimal_or_fraction(p->from));
    text_add(out, " to ");
    text_absorb(out, decimal_or_fraction(p->to));
}

void range_report_text(text *out, const range_outcome *outcome)
{
    const free_parameter *p = outcome->parameter;
    text_printf(out, "%s%s, with %s ", outcome->method,
                p->source != NULL && p->source->is_rounded ? " exactly as typed" : "", p->name);
    add_span(out, p);
    text_add(out, p->is_narrowed ? ", where the nodes stay in order\n" : "\n");
    if (outcome->ranges->count == 0)
        text_printf(out, "  A-stable in no range of %s (proved)\n", p->name);
    for (size_t i = 0; i < outcome->ranges->count; i++) {
        const stable_range *range = outcome->ranges->items + i;
        text_add(out, "  A-stable for ");
        add_range(out, range, p->name, "<=", outcome->decimals);
        text_add(out, " (proved)\n");
        for (int side = 0; side < 2; side++)
            if (range->ends[side].polynomial != NULL)
                text_printf(out, "    the %s end is a root of %s\n", side == 0 ? "lower" : "upper",
                            range->ends[side].polynomial);
    }
}

/* Always a decimal. */
static char *end_json(const number *value, slong decimals)
{
    decimals = FLINT_MAX(decimals, FEWEST_JSON_DECIMALS);
    if (!value->is_rational)
        return number_decimals(value, decimals);
    fmpz_t scaled;
    fmpz_init(scaled);
    rational_round(scaled, value->rational, decimals);
    char *digits = decimal_string(scaled, decimals);
    fmpz_clear(scaled);
    return digits;
}

void range_report_json(text *out, const range_outcome *outcome)
{
    const range_list *ranges = outcome->ranges;
    json_open(out, NULL, '{');
    json_string(out, "scheme", outcome->method);
    json_string(out, "parameter", outcome->parameter->name);
    json_absorb(out, "from", rational_string(outcome->parameter->from));
    json_absorb(out, "to", rational_string(outcome->parameter->to));
    json_open(out, "a_stable_ranges", '[');
    for (size_t i = 0; i < ranges->count; i++) {
        json_open(out, NULL, '[');
        for (int side = 0; side < 2; side++)
            json_absorb(out, NULL, end_json(&ranges->items[i].ends[side].value, outcome->decimals));
        json_close(out, ']');
    }
    json_close(out, ']');
    json_open(out, "ends_included", '[');
    for (size_t i = 0; i < ranges->count; i++) {
        json_open(out, NULL, '[');
        for (int side = 0; side < 2; side++)
            json_bool(out, NULL, ranges->items[i].ends[side].is_included);
        json_close(out, ']');
    }
    json_close(out, ']');
    json_close(out, '}');
    text_add(out, "\n");
}

void range_report_latex(text *out, const range_outcome *outcome)
{
    char *escaped = latex_escaped(outcome->parameter->name);
    char *name = string_printf("\\textit{%s}", escaped);
    text_printf(out, "With %s ", name);
    add_span(out, outcome->parameter);
    text_add(out, ", \\texttt{");
    text_absorb(out, latex_escaped(outcome->method));
    text_printf(out, "} is A-stable %s\n", outcome->ranges->count > 0 ? "for" : "in no range.");
    for (size_t i = 0; i < outcome->ranges->count; i++) {
        text_add(out, "\\[ ");
        add_range(out, outcome->ranges->items + i, name, "\\le", outcome->decimals);
        text_printf(out, "%s \\]\n", i + 1 < outcome->ranges->count ? "," : ".");
    }
    free(name);
    free(escaped);
}

/* The ends of the proved ranges join the curve in their places, so that no narrow one is missed. */
static void add_ends_before(chart_series *curve, size_t *next, const range_list *ranges, double x)
{
    for (; *next < 2 * ranges->count; ++*next) {
        const range_end *end = ranges->items[*next / 2].ends + *next % 2;
        if (ball_estimate(end->value.ball) > x)
            break;
        if (end->is_included)
            chart_add_point(curve, ball_estimate(end->value.ball), 90);
    }
}

static void add_proved_ranges(chart_panel *panel, const range_list *ranges)
{
    chart_series *proved = chart_add_series(panel, "A-stable (proved)");
    proved->pattern = LINE_SOLID;
    proved->markers = true;
    for (size_t i = 0; i < ranges->count; i++) {
        for (int side = 0; side < 2; side++)
            chart_add_point(proved, ball_estimate(ranges->items[i].ends[side].value.ball), 90);
        chart_add_point(proved, NAN, NAN);
    }
}

void range_report_chart(chart *figure, const range_outcome *outcome,
                        void (*progress)(const char *label, size_t index, size_t count))
{
    const free_parameter *p = outcome->parameter;
    figure->title = string_copy(p->path != NULL ? path_last_part(p->path) : outcome->method);
    chart_panel *panel = chart_add_panel(figure, NULL, p->name, "α in degrees");
    panel->x.low = rational_to_double(p->from);
    panel->x.high = rational_to_double(p->to);
    chart_series *curve = chart_add_series(panel, "α");
    double without_sector[CHART_INTERVALS + 1];
    bool lacks_sector = false;
    size_t next_end = 0;
    fmpq_t value;
    fmpq_init(value);
    for (size_t i = 0; i <= CHART_INTERVALS; i++) {
        progress("plot", i, CHART_INTERVALS + 1);
        fmpq_sub(value, p->to, p->from);
        fmpq_mul_ui(value, value, i);
        fmpq_div_fmpz(value, value, &(fmpz){CHART_INTERVALS});
        fmpq_add(value, value, p->from);
        const double x = rational_to_double(value), degrees = parameter_angle(p, value);
        add_ends_before(curve, &next_end, outcome->ranges, x);
        chart_add_point(curve, x, degrees < 0 ? NAN : degrees);
        without_sector[i] = degrees < 0 ? x : NAN;
        lacks_sector |= degrees < 0;
    }
    fmpq_clear(value);
    if (outcome->ranges->count > 0)
        add_proved_ranges(panel, outcome->ranges);
    if (!lacks_sector)
        return;
    chart_series *none = chart_add_series(panel, "no stable sector");
    none->pattern = LINE_DASHED;
    for (size_t i = 0; i <= CHART_INTERVALS; i++)
        chart_add_point(none, without_sector[i], 0);
}
