#include "report/design_report.h"

#include <stdlib.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "report/columns.h"
#include "report/json.h"
#include "scheme/collocation.h"

enum { TEXT_DIGITS = 4, JSON_DIGITS = 17 };

/* What is sought, as in "L-stable scheme of order 6". */
static void add_sought(text *out, const design_outcome *outcome, const char *noun)
{
    const demand *wanted = outcome->wanted;
    if (fmpq_cmp_si(wanted->degrees, 90) == 0) {
        text_printf(out, "%s-stable %s", wanted->l_stable ? "L" : "A", noun);
    } else {
        text_add(out, "A(");
        text_absorb(out, decimal_or_fraction(wanted->degrees));
        text_printf(out, ")-stable %s", noun);
    }
    if (outcome->given != NULL)
        text_printf(out, " with the shape of %s", outcome->given->name);
    else
        text_printf(out, " of order %ld", outcome->order);
}

void design_report_failure(text *out, const design_outcome *outcome)
{
    const finding *best = outcome->found->items;
    text_add(out, "Found no ");
    add_sought(out, outcome, "scheme");
    text_add(out, ".");
    if (outcome->given != NULL) {
        const shape form = shape_of(outcome->given->nodes);
        if (form.at_end < form.at_start)
            text_add(out, " With more conditions at the start than at the end, R is unbounded.");
        else if (form.at_end == form.at_start && outcome->wanted->l_stable)
            text_add(out, " R tends to 0 only with more conditions at the end than at the start.");
        else if (form.inner == 0)
            text_add(out, " It has no inner node to move.");
    }
    if (best->alpha != NULL)
        text_printf(out, "\nThe best angle found is %s degrees%s.", best->alpha,
                    best->a_stable ? "; --stability A asks for no more" : "");
    text_add(out, "\n");
}

static void add_row(string_list *cells, const finding *row)
{
    string_list_absorb(cells, string_copy(row->name));
    string_list_absorb(cells, string_printf("%ld", row->order));
    string_list_absorb(cells, decimal_significant(row->error_constant, TEXT_DIGITS));
    string_list_absorb(cells, string_printf("%s%s", row->alpha != NULL ? row->alpha : "none",
                                            row->l_stable ? " L" : ""));
    const slong costs[] = {row->conditions, row->nodes, row->derivatives};
    for (size_t i = 0; i < COUNT_OF(costs); i++)
        string_list_absorb(cells, string_printf("%ld", costs[i]));
    string_list_absorb(cells, row->no_stepper == NULL ? string_printf("%ld", row->shifted_systems)
                                                      : string_copy(""));
}

static void add_notes(text *out, const finding *row)
{
    if (!fmpq_is_zero(row->later_constant)) {
        text_printf(out, "%s: the error constant nearly vanishes. A later one, about ", row->name);
        text_absorb(out, decimal_significant(row->later_constant, 2));
        text_add(out, ", decides the error of all but short steps.\n");
    }
    if (!row->block_bounded)
        text_printf(out, "%s: an inner node is unbounded as z goes to infinity.\n", row->name);
    if (row->no_stepper != NULL)
        text_printf(out, "%s has no stepper: %s.\n", row->name, row->no_stepper);
}

static void add_given(text *out, const scheme *given)
{
    fmpq_t constant;
    fmpq_init(constant);
    collocation_error_constant(constant, given->nodes);
    text_printf(out, "%s has order %ld and the error constant ", given->name, given->order);
    text_absorb(out, decimal_significant(constant, TEXT_DIGITS));
    text_add(out, ".\n");
    fmpq_clear(constant);
}

void design_report_text(text *out, const design_outcome *outcome)
{
    const finding_list *found = outcome->found;
    if (found->items->meets_demand) {
        text_add(out, "Best found ");
        add_sought(out, outcome, found->count > 1 ? "schemes" : "scheme");
        text_add(out, ":\n");
    } else {
        design_report_failure(out, outcome);
    }
    string_list cells = {0};
    string_list_split(&cells,
                      "scheme,order,error constant,alpha,conditions,nodes,derivatives,shifted "
                      "systems",
                      ",");
    const size_t columns = cells.count;
    for (size_t i = 0; i < found->count; i++)
        add_row(&cells, found->items + i);
    columns_text(out, &cells, columns);
    string_list_clear(&cells);
    text_add(out,
             "Angles are proved, and L marks L-stability. Constants are for a step of length 1.\n");
    if (outcome->given != NULL)
        add_given(out, outcome->given);
    for (size_t i = 0; i < found->count; i++)
        add_notes(out, found->items + i);
}

static void finding_json(text *out, const finding *row)
{
    json_open(out, NULL, '{');
    json_string(out, "scheme", row->name);
    json_bool(out, "meets_demand", row->meets_demand);
    json_whole(out, "order", row->order);
    json_absorb(out, "error_constant", decimal_significant(row->error_constant, JSON_DIGITS));
    json_absorb(out, "later_error_constant",
                fmpq_is_zero(row->later_constant) ? NULL
                                                  : decimal_significant(row->later_constant, 2));
    json_string(out, "alpha", row->alpha);
    json_bool(out, "a_stable", row->a_stable);
    json_bool(out, "l_stable", row->l_stable);
    json_bool(out, "block_bounded", row->block_bounded);
    json_open(out, "cost", '{');
    json_whole(out, "conditions", row->conditions);
    json_whole(out, "nodes", row->nodes);
    json_whole(out, "derivatives", row->derivatives);
    if (row->no_stepper == NULL)
        json_whole(out, "shifted_systems", row->shifted_systems);
    else
        json_string(out, "shifted_systems", NULL);
    json_close(out, '}');
    json_close(out, '}');
    text_add(out, "\n");
}

void design_report_json(text *out, const design_outcome *outcome)
{
    for (size_t i = 0; i < outcome->found->count; i++)
        finding_json(out, outcome->found->items + i);
}
