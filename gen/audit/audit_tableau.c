#include <math.h>
#include <stdlib.h>

#include "audit/audit.h"
#include "audit/lost_zero.h"
#include "audit/repair.h"
#include "base/decimal.h"
#include "base/memory.h"
#include "base/surd_ball.h"

enum { NORM_DIGITS = 4 };

static bool sums_hold(const orders *found, const tableau *t)
{
    for (slong row = 0; row < t->rows; row++)
        if (found->row_order[row] == 0)
            return false;
    return true;
}

/* Lobatto IIIB with two stages is such a table: up to order 2, its nodes serve as well as its sums.
 */
static bool needs_no_sums(const orders *found, const tableau *t)
{
    for (slong row = 0; row < t->rows; row++)
        if ((found->row_order[row] == 0) != (row < t->stages))
            return false;
    return t->stages > 1 && found->result.order == 2 && found->row_order[tableau_result(t)] >= 2;
}

static char *entry_name(const tableau *t, slong row, slong column)
{
    if (column == tableau_width(t))
        return string_printf("c(%ld)", row + 1);
    text name = {0};
    text_add(&name, row < t->stages ? "a" : row == t->stages ? "b" : "bhat");
    for (slong k = 0; k < column / t->stages; k++)
        text_add(&name, "'");
    text_add(&name, "(");
    if (row < t->stages)
        text_printf(&name, "%ld,", row + 1);
    text_printf(&name, "%ld)", column % t->stages + 1);
    return text_release(&name);
}

static char *row_name(const tableau *t, slong row)
{
    if (row < t->stages)
        return string_printf("row %ld", row + 1);
    return string_copy(row == t->stages ? "the row of weights" : "the embedded row");
}

static char *wrong_sum(const method *m, slong row)
{
    const tableau *t = &m->table;
    const entry *node_entry = tableau_entry(t, row, tableau_width(t));
    surd excess = {0};
    for (slong j = 0; j < t->stages; j++)
        surd_add(&excess, &excess, &tableau_entry(t, row, j)->value);
    surd_sub(&excess, &excess, &node_entry->value);
    const int sign = surd_sign(&excess);
    surd_scale_si(&excess, &excess, sign, 1);
    text message = {0};
    text_absorb(&message, row_name(t, row));
    text_add(&message, " sums to ");
    text_absorb(&message, audit_number(&excess, m));
    text_printf(&message, " %s than %s%s", sign > 0 ? "more" : "less",
                row < t->stages ? "its node, " : "1", row < t->stages ? node_entry->typed : "");
    surd_clear(&excess);
    return text_release(&message);
}

static void add_remedies(problem *p, const candidate_list *repairs, const method *m)
{
    for (size_t i = 0; i < repairs->count; i++) {
        remedy *r = APPEND(p->remedies, p->count);
        for (; (slong)r->count < repairs->items[i].count; r->count++) {
            const change *c = repairs->items[i].changes + r->count;
            const entry *typed = tableau_entry(&m->table, c->row, c->column);
            r->changes[r->count] =
                (amendment){.name = entry_name(&m->table, c->row, c->column),
                            .typed = typed->typed != NULL ? string_copy(typed->typed) : NULL,
                            .at = typed->at};
            amendment_set_value(r->changes + r->count, &c->value, m);
        }
    }
}

/* Enough to recognise a fraction as long as the table's own. */
static slong repair_bits(const method *m)
{
    slong longest = 0;
    for (slong i = 0; !m->is_rounded && i < m->table.rows * (tableau_width(&m->table) + 1); i++)
        longest = FLINT_MAX(longest, surd_bits(&m->table.entries[i].value));
    return order_working_bits(m) + 2 * longest;
}

static void add_lost_zero(audit *a, const tableau *t, table_place place)
{
    const entry *next = tableau_entry(t, place.row, place.column);
    char *name = row_name(t, place.row);
    problem *p =
        audit_add_problem(a, "order", next->at,
                          string_printf("%s is short: it lacks a 0 before %s", name, next->typed));
    *APPEND(p->remedies, p->count) =
        (remedy){.count = 1,
                 .changes = {{.name = entry_name(t, place.row, place.column),
                              .value = string_copy("0"),
                              .lowest_terms = string_copy("0"),
                              .at = next->at}}};
    free(name);
}

static void find_problems(audit *a, const method *m, const orders *found, ulong slack)
{
    const tableau *t = &m->table;
    candidate_list repairs[METHOD_MAX_STAGES + 2] = {{0}};
    ball_table table;
    ball_table_init(&table, t, slack, repair_bits(m));
    table_place place;
    bool repaired = sums_hold(found, t) && !found->result.is_lower_bound &&
                    lost_zero_find(&place, &table, found);
    if (repaired)
        add_lost_zero(a, t, place);
    else
        repairs_find(repairs, &table, found);
    for (slong row = 0; row < t->rows; row++) {
        const position at = tableau_entry(t, row, tableau_width(t))->at;
        repaired |= repairs[row].count > 0;
        if (found->row_order[row] == 0) {
            add_remedies(audit_add_problem(a, "row_sum", at, wrong_sum(m, row)), repairs + row, m);
        } else if (repairs[row].count > 0) {
            char *name = row_name(t, row);
            char *message = string_printf("%s has the right sum, but lowers the order", name);
            add_remedies(audit_add_problem(a, "order", at, message), repairs + row, m);
            free(name);
        }
        candidate_list_clear(repairs + row);
    }
    orders after;
    if (repaired) {
        table.work = 0;
        orders_find(&after, &table, order_ceiling(t));
        a->repaired_order = after.result.order;
        a->repaired_embedded = a->embedded.order >= 0 ? after.embedded.order : -1;
    }
    ball_table_clear(&table);
}

/* Whether the rounding of the digits is as large as the errors of the next order. */
static bool blurs_errors(const method *m, slong order)
{
    ball_table table;
    arb_t norm;
    ball_table_init(&table, &m->table, 1, order_working_bits(m));
    arb_init(norm);
    const bool blurs = principal_error_norm(norm, &table, order) && arb_rel_accuracy_bits(norm) < 1;
    arb_clear(norm);
    ball_table_clear(&table);
    return blurs;
}

static void find_errors(audit *a, const method *m)
{
    if (m->is_rounded && blurs_errors(m, a->order.order))
        return;
    surd constant = {0};
    linear_error_constant(&constant, &m->table, a->order.order);
    a->error_constant = audit_number(&constant, m);
    surd_clear(&constant);
    ball_table table;
    number norm;
    ball_table_init(&table, &m->table, 0, order_working_bits(m));
    number_init(&norm);
    if (principal_error_norm(norm.ball, &table, a->order.order)) {
        arf_get_fmpq(norm.rational, arb_midref(norm.ball));
        a->error_norm = decimal_significant(norm.rational, NORM_DIGITS);
    }
    number_clear(&norm);
    ball_table_clear(&table);
}

/* Short decimals meet the conditions of too high an order, one by one. But a quadrature loses an
 * order for each end of the step that is a node. */
static slong rounded_ceiling(const tableau *t)
{
    const surd *end = &tableau_entry(t, tableau_result(t), tableau_width(t))->value;
    bool has_start = false, has_end = false;
    for (slong row = 0; t->blocks == 1 && row < t->stages; row++) {
        const surd *node = &tableau_entry(t, row, tableau_width(t))->value;
        has_start |= node->size == 0;
        has_end |= surd_equal(node, end);
    }
    return FLINT_MIN(order_ceiling(t), 2 * tableau_width(t) - has_start - has_end);
}

static void find_rounded(orders *found, const method *m, ulong slack)
{
    ball_table table;
    ball_table_init(&table, &m->table, slack, order_working_bits(m));
    orders_find(found, &table, rounded_ceiling(&m->table));
    ball_table_clear(&table);
}

/* Tables are often cut off and not rounded. That is no misprint, if it explains every sum. */
static ulong allow_for_rounding(orders *found, const method *m)
{
    find_rounded(found, m, 1);
    if (!found->near_miss)
        return 1;
    orders loose;
    find_rounded(&loose, m, ORDER_NEAR_MISS);
    bool mends_a_sum = false;
    for (slong row = 0; row < m->table.rows; row++)
        mends_a_sum |= found->row_order[row] == 0 && loose.row_order[row] > 0;
    if (!mends_a_sum && loose.result.order < found->result.order + 2)
        return 1;
    *found = loose;
    return ORDER_NEAR_MISS;
}

void audit_tableau(audit *a, const method *m)
{
    const tableau *t = &m->table;
    orders typed;
    a->is_proved = orders_prove(&typed, m);
    a->confirmed_digits = a->is_proved ? 0 : (slong)fmin(fmax(-typed.doubt_bits * 0.3, 0), 1e6);
    orders found = typed;
    const ulong slack = m->is_rounded ? allow_for_rounding(&found, m) : 0;
    if (found.result.order < typed.result.order)
        found = typed;
    a->is_loosely_rounded = slack > 1;
    a->order = found.result;
    a->order_as_typed = typed.result.order;
    a->stage_order = found.stage_order;
    a->stage_order_as_typed = typed.stage_order;
    if (t->rows == t->stages + 2) {
        a->embedded = found.embedded;
        a->embedded_as_typed = typed.embedded.order;
    }
    a->sums_hold = sums_hold(&found, t);
    a->sums_hold_as_typed = sums_hold(&typed, t);
    if (!found.result.is_lower_bound)
        find_errors(a, m);
    if (!needs_no_sums(&found, t))
        find_problems(a, m, &found, slack);
}
