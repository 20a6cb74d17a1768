#include "audit/misprints.h"

#include <stdlib.h>

#include "audit/amendment.h"
#include "audit/lost_zero.h"
#include "audit/repair.h"
#include "audit/slips.h"
#include "base/memory.h"
#include "base/surd_ball.h"
#include "method/rosenbrock.h"

slong misprints_bits(const method *m, const tableau *t)
{
    slong longest = 0;
    for (slong i = 0; !m->is_rounded && i < tableau_size(t); i++)
        for (slong k = 0; k < t->entries[i].value.size; k++)
            longest = FLINT_MAX(longest, (slong)fmpz_bits(t->entries[i].value.part[k].den));
    return order_working_bits(t, m->bits) + 2 * longest;
}

static char *wrong_sum(const method *m, const tableau *t, slong row)
{
    tableau standard = {0};
    if (tableau_is_rosenbrock(t))
        rosenbrock_standard_form(&standard, t, m->bits);
    const entry *node = tableau_node(t, row);
    surd excess = {0};
    for (slong j = 0; j < t->stages; j++)
        surd_add(&excess, &excess,
                 &tableau_entry(standard.rows > 0 ? &standard : t, row, j)->value);
    surd_sub(&excess, &excess, &node->value);
    const int sign = surd_sign(&excess);
    surd_scale_si(&excess, &excess, sign, 1);
    text message = {0};
    text_absorb(&message, tableau_row_name(t, row));
    text_add(&message, t->form == TABLEAU_ROSENBROCK_TRANSFORMED ? ", in the standard form," : "");
    text_add(&message, " sums to ");
    text_absorb(&message, audit_number(&excess, m));
    text_printf(&message, " %s than ", sign > 0 ? "more" : "less");
    if (node->typed != NULL)
        text_printf(&message, "its node, %s", node->typed);
    else
        text_add(&message, node->value.size > 0 ? "1" : "0");
    surd_clear(&excess);
    tableau_clear(&standard);
    return text_release(&message);
}

static void add_remedies(problem *p, const candidate_list *repairs, const method *m,
                         const tableau *t)
{
    for (size_t i = 0; i < repairs->count; i++) {
        remedy *r = APPEND(p->remedies, p->count);
        const candidate *mend = repairs->items + i;
        for (const change *c = mend->changes; c < mend->changes + mend->count; c++)
            remedy_add(r, tableau_entry_name(t, c->row, c->column),
                       tableau_entry(t, c->row, c->column), &c->value, m);
    }
}

static void add_lost_zero(audit *a, const tableau *t, table_place place)
{
    const entry *next = tableau_entry(t, place.row, place.column);
    char *name = tableau_row_name(t, place.row);
    problem *p =
        audit_add_problem(a, "order", next->at,
                          string_printf("%s is short: it lacks a 0 before %s", name, next->typed));
    *APPEND(p->remedies, p->count) =
        (remedy){.count = 1,
                 .changes = {{.name = tableau_entry_name(t, place.row, place.column),
                              .value = string_copy("0"),
                              .lowest_terms = string_copy("0"),
                              .at = next->at}}};
    free(name);
}

/* Returns whether the table was changed. */
static bool find_by_rows(audit *a, const method *m, ball_table *table, const orders *found)
{
    const tableau *t = table->typed;
    candidate_list repairs[METHOD_MAX_STAGES + METHOD_MAX_WEIGHT_ROWS] = {{0}};
    const bool is_runge_kutta = t->form == TABLEAU_RUNGE_KUTTA;
    table_place place;
    bool repaired = is_runge_kutta && orders_have_right_sums(found, t) &&
                    !found->result.is_lower_bound && lost_zero_find(&place, table, found);
    if (repaired)
        add_lost_zero(a, t, place);
    else if (is_runge_kutta)
        repairs_find(repairs, table, found);
    for (slong row = 0; row < t->rows; row++) {
        const position at = tableau_node(t, row)->at;
        repaired |= repairs[row].count > 0;
        if (found->row_order[row] == 0) {
            add_remedies(audit_add_problem(a, "row_sum", at, wrong_sum(m, t, row)), repairs + row,
                         m, t);
        } else if (repairs[row].count > 0) {
            char *name = tableau_row_name(t, row);
            char *message = string_printf("%s has the right sum, but lowers the order", name);
            add_remedies(audit_add_problem(a, "order", at, message), repairs + row, m, t);
            free(name);
        }
        candidate_list_clear(repairs + row);
    }
    return repaired;
}

/* Where no row's sum would show a wrong entry. */
static bool hides_slips(const tableau *t)
{
    for (slong row = 1; row < t->stages; row++)
        if (tableau_node(t, row)->typed == NULL)
            return t->form != TABLEAU_ADDITIVE;
    return tableau_is_rosenbrock(t);
}

static bool find_slips(audit *a, const method *m, ball_table *table, const orders *found,
                       slong claimed)
{
    const tableau *t = table->typed;
    candidate_list slips = {0};
    table->work = 0;
    slips_find(&slips, table, found, claimed);
    if (slips.count == 0)
        return false;
    problem *p = a->problems;
    while (p != NULL && p < a->problems + a->count && p->count > 0)
        p++;
    const change *first = slips.items->changes;
    if (p == NULL || p == a->problems + a->count)
        p = audit_add_problem(
            a, "order", tableau_entry(t, first->row, first->column)->at,
            claimed > 0 ? string_printf("the order is %ld, and not %ld as claimed",
                                        found->result.order, claimed)
                        : string_copy("a small change raises the order by more than chance could"));
    add_remedies(p, &slips, m, t);
    candidate_list_clear(&slips);
    return true;
}

static void find_again(orders *found, ball_table *table)
{
    table->work = 0;
    orders_find(found, table, order_ceiling(table->typed));
}

void misprints_find(audit *a, const method *m, ball_table *table, const orders *found)
{
    const slong claimed = a->request.claimed_order;
    orders now = *found;
    bool repaired = find_by_rows(a, m, table, found);
    if (repaired)
        find_again(&now, table);
    const bool falls_short = now.result.order < claimed;
    if (!now.result.is_lower_bound && (falls_short || (!repaired && hides_slips(table->typed))) &&
        find_slips(a, m, table, &now, falls_short ? claimed : 0)) {
        repaired = true;
        find_again(&now, table);
    }
    if (repaired) {
        a->repaired_order = now.result.order;
        a->repaired_embedded = tableau_has_embedded(table->typed) ? now.embedded.order : -1;
    }
}
