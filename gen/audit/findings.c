#include "audit/findings.h"

#include <math.h>
#include <stdlib.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/surd_ball.h"

enum { ROUNDED_DIGITS = 6 };

void audit_start(audit *a, audit_request request)
{
    *a = (audit){.embedded = {.order = -1},
                 .embedded_as_typed = -1,
                 .stage_order = -1,
                 .stage_order_as_typed = -1,
                 .repaired_order = -1,
                 .repaired_embedded = -1,
                 .explicit_order = -1,
                 .implicit_order = -1,
                 .request = request};
}

static void remedy_clear(remedy *r)
{
    for (amendment *change = r->changes; change < r->changes + r->count; change++) {
        free(change->name);
        free(change->typed);
        free(change->value);
        free(change->lowest_terms);
    }
}

void audit_clear_problems(audit *a)
{
    for (size_t i = 0; i < a->count; i++) {
        for (size_t k = 0; k < a->problems[i].count; k++)
            remedy_clear(a->problems[i].remedies + k);
        free(a->problems[i].remedies);
        free(a->problems[i].message);
    }
    free(a->problems);
    a->problems = NULL;
    a->count = 0;
    a->repaired_order = a->repaired_embedded = -1;
}

void audit_clear(audit *a)
{
    audit_clear_problems(a);
    for (size_t i = 0; i < a->formula_count; i++) {
        free(a->formulas[i].gives);
        free(a->formulas[i].error_constant);
    }
    free(a->formulas);
    free(a->error_constant);
    free(a->scaled_error_constant);
    free(a->error_norm);
}

problem *audit_add_problem(audit *a, const char *kind, position at, char *message)
{
    problem *added = APPEND(a->problems, a->count);
    *added = (problem){.kind = kind, .message = message, .at = at};
    return added;
}

slong audit_certain_digits(double bits)
{
    return (slong)fmin(fmax(-bits * 0.3, 0), 1e6);
}

char *audit_digits(const arb_t ball, slong digits)
{
    fmpq_t centre;
    fmpq_init(centre);
    arf_get_fmpq(centre, arb_midref(ball));
    char *string = decimal_significant(centre, digits);
    fmpq_clear(centre);
    return string;
}

char *audit_number(const surd *value, const method *m)
{
    if (!m->is_rounded)
        return surd_string(value, AUDIT_IRRATIONAL_DIGITS);
    arb_t ball;
    arb_init(ball);
    surd_get_ball(ball, value, 128);
    char *string = audit_digits(ball, ROUNDED_DIGITS);
    arb_clear(ball);
    return string;
}
