#include "audit/amendment.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/surd_ball.h"

/* A fraction far simpler than the ball's width would allow by chance. */
static bool recognise(fmpq_t fraction, const arb_t ball)
{
    fmpq *ends = _fmpq_vec_init(2);
    ball_ends(ends, ends + 1, ball);
    fmpq_simplest_between(fraction, ends, ends + 1);
    _fmpq_vec_clear(ends, 2);
    return mag_cmp_2exp_si(arb_radref(ball), -2 * (slong)fmpz_bits(fmpq_denref(fraction)) - 16) < 0;
}

/* The two halves of "p/q" or "p.0/q.0" as typed, not in lowest terms. */
static bool read_fraction(fmpq_t halves, const char *typed)
{
    string_list parts = {0};
    fmpq_t half;
    fault ignored;
    fmpq_init(half);
    string_list_split(&parts, typed, "/");
    bool ok = parts.count == 2;
    for (size_t k = 0; ok && k < 2; k++) {
        ok = rational_parse(half, parts.items[k], &ignored) && fmpz_is_one(fmpq_denref(half));
        fmpz_set(k == 0 ? fmpq_numref(halves) : fmpq_denref(halves), fmpq_numref(half));
    }
    fmpq_clear(half);
    string_list_clear(&parts);
    return ok && fmpz_sgn(fmpq_denref(halves)) > 0;
}

/* Whether the ball holds a whole number other than 0, and is too narrow to do so by chance. */
static bool pins_whole(fmpz_t whole, const arb_t ball)
{
    enum { CHANCE_BITS = 8 };
    return mag_cmp_2exp_si(arb_radref(ball), -CHANCE_BITS) < 0 &&
           arb_get_unique_fmpz(whole, ball) && !fmpz_is_zero(whole);
}

/* Changes one half of a typed fraction, so that it has the value. */
static bool mend_fraction(fmpq_t halves, const arb_t value, bool may_change_denominator, slong bits)
{
    arb_t half;
    fmpz_t whole;
    arb_init(half);
    fmpz_init(whole);
    arb_mul_fmpz(half, value, fmpq_denref(halves), bits);
    bool mended = pins_whole(whole, half);
    if (mended) {
        fmpz_set(fmpq_numref(halves), whole);
    } else if (may_change_denominator) {
        arb_set_fmpz(half, fmpq_numref(halves));
        arb_div(half, half, value, bits);
        mended = pins_whole(whole, half) && fmpz_sgn(whole) > 0;
        fmpz_set(fmpq_denref(halves), whole);
    }
    fmpz_clear(whole);
    arb_clear(half);
    return mended;
}

/* NULL unless the value is a fraction that can be told. */
static char *as_fraction(fmpq_t fraction, const arb_t value, const char *typed)
{
    const bool is_simple = recognise(fraction, value);
    fmpq_t halves;
    fmpq_init(halves);
    char *string = NULL;
    if (read_fraction(halves, typed) &&
        mend_fraction(halves, value, !is_simple, arb_bits(value) + 64)) {
        string = rational_string(halves);
        fmpq_set_fmpz_frac(fraction, fmpq_numref(halves), fmpq_denref(halves));
    } else if (is_simple) {
        string =
            strchr(typed, '.') != NULL ? decimal_or_fraction(fraction) : rational_string(fraction);
    }
    fmpq_clear(halves);
    return string;
}

/* To the place that the other entries fix, or that of the misprint if it is a little finer: with
 * fewer digits, the mended table would fail its check. */
static char *as_rounded(const arb_t value, const char *typed, const method *m)
{
    enum { FINER_PLACES = 2 };
    fmpq_t centre;
    fmpz_t scaled;
    decimal_form form = {0};
    fmpq_init(centre);
    fmpz_init(scaled);
    decimal_scan(centre, &form, typed + strspn(typed, "+-"));
    const double blur = fmax(mag_get_d_log2_approx(arb_radref(value)), -(double)m->bits);
    slong decimals = FLINT_MAX((slong)ceil(-blur * log10(2)), 1);
    if (form.has_point && labs(decimals + form.last_place) <= FINER_PLACES)
        decimals = FLINT_MAX(-form.last_place, decimals - 1);
    arf_get_fmpq(centre, arb_midref(value));
    rational_round(scaled, centre, decimals);
    char *string = decimal_string(scaled, decimals);
    fmpz_clear(scaled);
    fmpq_clear(centre);
    return string;
}

void remedy_add(remedy *r, char *name, const entry *was, const arb_t value, const method *m)
{
    amendment *change = r->changes + r->count++;
    *change = (amendment){.name = name, .at = was->at};
    change->typed = was->typed != NULL ? string_copy(was->typed) : NULL;
    const char *typed = change->typed != NULL ? change->typed : "";
    fmpq_t fraction;
    fmpq_init(fraction);
    const bool stays_decimal =
        m->is_rounded && strchr(typed, '.') != NULL && strchr(typed, '/') == NULL;
    change->value = stays_decimal ? NULL : as_fraction(fraction, value, typed);
    if (change->value != NULL)
        change->lowest_terms = rational_string(fraction);
    else if (arb_contains_zero(value))
        change->value = string_copy("0");
    else
        change->value = m->is_rounded ? as_rounded(value, typed, m)
                                      : audit_digits(value, AUDIT_IRRATIONAL_DIGITS);
    fmpq_clear(fraction);
}
