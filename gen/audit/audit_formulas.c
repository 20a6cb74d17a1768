#include <math.h>
#include <stdlib.h>

#include "audit/amendment.h"
#include "audit/audit_kinds.h"
#include "audit/formula_order.h"
#include "base/memory.h"

/* Over the weight of the value that the formula gives. */
static char *error_constant(const method *m, const formula *f, slong power)
{
    surd constant = {0};
    entry weight = {0};
    formula_residual(&constant, &m->formulas, f, power);
    formula_weight(&weight, f, f->subject, 0);
    surd_divide(&constant, &constant, &weight.value);
    char *string = constant.size > 0 ? audit_number(&constant, m) : NULL;
    entry_clear(&weight);
    surd_clear(&constant);
    return string;
}

static char *factor_name(const formula_set *set, const formula *f, const formula_factor *factor)
{
    if (factor->end > factor->first + 1)
        return string_copy(factor->divides ? "the common divisor" : "the common factor");
    const formula_term *t = f->terms + factor->first;
    const formula_point *p = set->points + t->point;
    text name = {0};
    text_printf(&name, "the %s of ", factor->divides ? "divisor" : "coefficient");
    for (slong d = 0; d < t->derivative; d++)
        text_add(&name, d == 0 ? "f" : "'");
    text_printf(&name, t->derivative > 0 ? "(%s)" : "%s", p->name);
    return text_release(&name);
}

/* Returns whether the formula was changed. */
static bool find_problem(audit *a, const method *m, ball_formula *f, slong wanted)
{
    const slong power = formula_first_power(f);
    const char *gives = m->formulas.points[f->typed->subject].name;
    /* A stage may be any sum of values of y, and need only keep a constant. */
    const bool is_consistent = power > !m->formulas.points[f->typed->subject].is_stage;
    candidate_list repairs = {0};
    formula_repairs_find(&repairs, f, wanted);
    problem *p = NULL;
    if (!is_consistent)
        p = audit_add_problem(
            a, "consistency", f->typed->at,
            string_printf("the formula for %s is not consistent: it is wrong for %s", gives,
                          power == 0 ? "y' = 0" : "y' = 1"));
    else if (repairs.count > 0)
        p = audit_add_problem(
            a, "order", f->typed->at,
            string_printf("the formula for %s has only order %ld", gives, power - 1));
    for (size_t i = 0; p != NULL && i < repairs.count; i++) {
        remedy *r = APPEND(p->remedies, p->count);
        const candidate *mend = repairs.items + i;
        for (const change *c = mend->changes; c < mend->changes + mend->count; c++) {
            const formula_factor *factor = f->typed->factors + c->column;
            remedy_add(r, factor_name(&m->formulas, f->typed, factor), &factor->number, &c->value,
                       m);
        }
    }
    const bool is_changed = repairs.count > 0;
    candidate_list_clear(&repairs);
    return is_changed;
}

/* `balls` is NULL for the formulas exactly as typed. */
static whole_order order_of(const formula_set *set, const ball_formula *balls)
{
    slong least = WORD_MAX;
    for (slong i = 0; i < set->count; i++)
        least = FLINT_MIN(least, (balls != NULL ? formula_first_power(balls + i)
                                                : formula_first_power_typed(set, set->items + i)) -
                                     1);
    return least >= 0 ? formula_set_order(set, balls, least) : (whole_order){0};
}

static void find_problems(audit *a, const method *m, ball_formula *balls, const whole_order *whole)
{
    const formula_set *set = &m->formulas;
    const slong claimed =
        whole->found.order < a->request.claimed_order ? a->request.claimed_order : 0;
    bool is_changed = false;
    for (slong i = 0; i < set->count; i++) {
        /* A stage may be meant to have a low order, so it is held only to the evidence. */
        const bool is_stage = set->points[set->items[i].subject].is_stage;
        const slong order = a->formulas[i].order;
        if (order < 1 || order <= whole->found.order)
            is_changed |= find_problem(a, m, balls + i, is_stage ? 0 : claimed);
    }
    if (is_changed)
        a->repaired_order = order_of(set, balls).found.order;
    /* A change that leaves the whole no better was no misprint. */
    if (is_changed && whole->found.order > 0 && a->repaired_order <= whole->found.order)
        audit_clear_problems(a);
    if (a->count == 0 && whole->is_degenerate)
        audit_add_problem(a, "consistency", m->at,
                          string_copy("w = 1 is a repeated root at z = 0, or the formulas leave an "
                                      "unknown open, so their order is not that of any solution"));
    else if (a->count == 0 && whole->found.order == 0)
        audit_add_problem(a, "consistency", m->at,
                          string_copy("the method is not consistent: it is wrong for y' = 1"));
}

static slong working_bits(const method *m)
{
    const formula_set *set = &m->formulas;
    slong longest = 0, most_terms = 0;
    for (const formula *f = set->items; f < set->items + set->count; f++) {
        most_terms = FLINT_MAX(most_terms, (slong)f->count);
        for (size_t k = 0; !m->is_rounded && k < f->count; k++)
            longest = FLINT_MAX(longest, surd_bits(&f->terms[k].weight.value));
    }
    return m->bits + 4 * longest + 16 * FLINT_MIN(most_terms, FORMULAS_MAX);
}

void audit_formulas(audit *a, const method *m)
{
    const formula_set *set = &m->formulas;
    ball_formula *balls = memory_new((size_t)set->count, sizeof *balls);
    const slong bits = working_bits(m);
    for (slong i = 0; i < set->count; i++) {
        const formula *f = set->items + i;
        ball_formula_init(balls + i, set, i, bits);
        const slong power =
            m->is_rounded ? formula_first_power(balls + i) : formula_first_power_typed(set, f);
        *APPEND(a->formulas, a->formula_count) = (formula_finding){
            string_copy(set->points[f->subject].name), f->at.line, FLINT_MAX(power - 1, 0),
            power > 0 ? error_constant(m, f, power) : NULL};
    }
    const whole_order typed = order_of(set, NULL);
    whole_order whole = m->is_rounded ? order_of(set, balls) : typed;
    whole = whole.found.order < typed.found.order ? typed : whole;
    a->is_proved = true;
    a->order = whole.found;
    a->order_as_typed = typed.found.order;
    a->rounded_digits = audit_certain_digits(fmax(whole.doubt_bits, -(double)m->bits / 2));
    if (set->count == 1 && a->formulas->error_constant != NULL)
        a->error_constant = string_copy(a->formulas->error_constant);
    find_problems(a, m, balls, &whole);
    for (slong i = 0; i < set->count; i++)
        ball_formula_clear(balls + i);
    free(balls);
}
