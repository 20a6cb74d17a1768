#include "analysis/audit.h"

#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/surd_ball.h"

enum { IRRATIONAL_DIGITS = 20, ROUNDED_DIGITS = 6 };

void audit_init(audit *a, const method *m)
{
    *a = (audit){.embedded = {.order = -1},
                 .embedded_as_typed = -1,
                 .stage_order = -1,
                 .stage_order_as_typed = -1,
                 .repaired_order = -1};
    (m->kind == METHOD_TABLEAU ? audit_tableau : audit_formula)(a, m);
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

void audit_clear(audit *a)
{
    for (size_t i = 0; i < a->count; i++) {
        for (size_t k = 0; k < a->problems[i].count; k++)
            remedy_clear(a->problems[i].remedies + k);
        free(a->problems[i].remedies);
        free(a->problems[i].message);
    }
    free(a->problems);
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

static char *centre_digits(const arb_t ball, slong digits)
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
        return surd_string(value, IRRATIONAL_DIGITS);
    arb_t ball;
    arb_init(ball);
    surd_get_ball(ball, value, 128);
    char *string = centre_digits(ball, ROUNDED_DIGITS);
    arb_clear(ball);
    return string;
}

/* A fraction far simpler than the ball's width would allow by chance. */
static bool recognise(fmpq_t fraction, const arb_t ball)
{
    fmpq *ends = _fmpq_vec_init(2);
    ball_ends(ends, ends + 1, ball);
    fmpq_simplest_between(fraction, ends, ends + 1);
    _fmpq_vec_clear(ends, 2);
    return mag_cmp_2exp_si(arb_radref(ball), -2 * (slong)fmpz_bits(fmpq_denref(fraction)) - 16) < 0;
}

/* NULL unless `typed` is a fraction of whole numbers whose denominator suits the value too. */
static char *over_typed_denominator(const fmpq_t value, const char *typed)
{
    const char *slash = typed + strspn(typed, "+-0123456789");
    fmpq_t scaled;
    fault ignored;
    fmpq_init(scaled);
    text out = {0};
    if (*slash == '/' && slash[1 + strspn(slash + 1, "0123456789")] == '\0' &&
        rational_parse(scaled, slash + 1, &ignored)) {
        fmpq_mul(scaled, scaled, value);
        if (fmpz_is_one(fmpq_denref(scaled)) && !fmpq_is_zero(scaled)) {
            text_absorb(&out, rational_string(scaled));
            text_add(&out, slash);
        }
    }
    fmpq_clear(scaled);
    return out.length > 0 ? text_release(&out) : NULL;
}

void amendment_set_value(amendment *change, const arb_t value, const method *m)
{
    const char *typed = change->typed != NULL ? change->typed : "";
    const bool is_decimal = strchr(typed, '.') != NULL;
    fmpq_t fraction;
    fmpq_init(fraction);
    if (!(is_decimal && m->is_rounded) && recognise(fraction, value)) {
        change->lowest_terms = rational_string(fraction);
        change->value =
            is_decimal ? decimal_or_fraction(fraction) : over_typed_denominator(fraction, typed);
        if (change->value == NULL)
            change->value = rational_string(fraction);
    } else if (arb_contains_zero(value)) {
        change->value = string_copy("0");
    } else {
        const slong known = FLINT_MIN(arb_rel_accuracy_bits(value), m->bits) * 3 / 10;
        change->value =
            centre_digits(value, m->is_rounded ? FLINT_MAX(known, 1) : IRRATIONAL_DIGITS);
    }
    fmpq_clear(fraction);
}
