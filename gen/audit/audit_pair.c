/* Each half of an IMEX pair is a method by itself. The trees of two colours add the conditions that
 * couple them. */
#include <stdlib.h>

#include "audit/audit_kinds.h"

static void join_halves(tableau *pair, const tableau *const halves[2])
{
    const slong stages = halves[0]->stages;
    const bool both_embedded = halves[0]->has_differences == halves[1]->has_differences;
    const slong rows =
        FLINT_MIN(FLINT_MIN(halves[0]->rows, halves[1]->rows), stages + 1 + both_embedded);
    tableau_init(pair, TABLEAU_ADDITIVE, stages, 2, rows - stages);
    pair->has_differences = tableau_has_embedded(pair) && halves[0]->has_differences;
    for (slong row = 0; row < rows; row++) {
        for (slong j = 0; j < 2 * stages; j++)
            entry_set(tableau_entry(pair, row, j),
                      tableau_entry(halves[j / stages], row, j % stages));
        entry_set(tableau_node(pair, row), tableau_node(halves[0], row));
    }
}

static void take_problems(audit *a, audit *half, const char *name)
{
    for (size_t i = 0; i < half->count; i++) {
        problem *from = half->problems + i;
        problem *to = audit_add_problem(a, from->kind, from->at,
                                        string_printf("in the %s table, %s", name, from->message));
        to->remedies = from->remedies;
        to->count = from->count;
        from->remedies = NULL;
        from->count = 0;
    }
}

static void find_repaired(audit *a, const tableau *pair, const ball_table halves[2])
{
    ball_table table;
    orders found;
    ball_table_init(&table, pair, 0, FLINT_MIN(halves[0].bits, halves[1].bits));
    for (slong row = 0; row < pair->rows; row++)
        for (slong k = 0; k < 2; k++)
            _arb_vec_set(arb_mat_entry(table.entries, row, k * pair->stages),
                         arb_mat_entry(halves[k].entries, row, 0), pair->stages);
    orders_find(&found, &table, order_ceiling(pair));
    a->repaired_order = found.result.order;
    a->repaired_embedded = tableau_has_embedded(pair) ? found.embedded.order : -1;
    ball_table_clear(&table);
}

void audit_pair(audit *a, const method *m)
{
    const tableau *const tables[2] = {&m->explicit_table, &m->table};
    audit halves[2];
    ball_table repaired[2];
    for (int k = 0; k < 2; k++) {
        audit_start(halves + k, a->request);
        audit_tableau(halves + k, m, tables[k], repaired + k);
    }
    tableau pair;
    join_halves(&pair, tables);
    const audit_request request = a->request;
    const bool halves_are_sound = halves[0].count + halves[1].count == 0;
    a->request.claimed_order = halves_are_sound ? request.claimed_order : 0;
    audit_tableau(a, m, &pair, NULL);
    a->request = request;
    if (!halves_are_sound)
        audit_clear_problems(a);
    if (halves[0].repaired_order >= 0 || halves[1].repaired_order >= 0)
        find_repaired(a, &pair, repaired);
    a->explicit_order = halves[0].order.order;
    a->implicit_order = halves[1].order.order;
    a->sums_hold = halves[0].sums_hold && halves[1].sums_hold;
    a->sums_hold_as_typed = halves[0].sums_hold_as_typed && halves[1].sums_hold_as_typed;
    for (int k = 0; k < 2; k++) {
        take_problems(a, halves + k, k == 0 ? "explicit" : "implicit");
        ball_table_clear(repaired + k);
        audit_clear(halves + k);
    }
    tableau_clear(&pair);
}
