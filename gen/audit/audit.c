#include "audit/audit.h"

#include "audit/audit_kinds.h"

static void hold_to_claim(audit *a, const method *m)
{
    const slong claimed = a->request.claimed_order;
    if (a->order.order >= claimed || a->repaired_order >= claimed)
        return;
    const slong reached = FLINT_MAX(a->order.order, a->repaired_order);
    audit_add_problem(
        a, "order", m->at,
        a->order.is_lower_bound
            ? string_printf("order %ld could not be confirmed", claimed)
            : string_printf("the order is %ld, and not %ld as claimed", reached, claimed));
}

void audit_init(audit *a, const method *m, audit_request request)
{
    audit_start(a, request);
    if (m->kind == METHOD_TABLEAU || m->kind == METHOD_ROSENBROCK)
        audit_tableau(a, m, &m->table, NULL);
    else if (m->kind == METHOD_IMEX)
        audit_pair(a, m);
    else
        (m->kind == METHOD_FORMULAS ? audit_formulas : audit_polynomial)(a, m);
    /* The rounding is then not the file's, so "as typed" would mean nothing. */
    if (m->is_approximated) {
        a->is_proved = false;
        a->confirmed_digits = a->rounded_digits;
        a->order_as_typed = a->order.order;
        a->embedded_as_typed = a->embedded.order;
        a->stage_order_as_typed = a->stage_order;
        a->sums_hold_as_typed = a->sums_hold;
    }
    hold_to_claim(a, m);
}
