#include "notation/precision.h"

#include <float.h>
#include <math.h>

enum {
    FEWEST_ROUNDED_DIGITS = 4, /* a file with no decimal this long is exact */
    ALWAYS_ROUNDED_DIGITS = 8,
    DROPPED_ZEROS = 2,
    LONG_DENOMINATOR = 1000000,
    /* Exact coefficients have denominators made of factorials and of differences of nodes. */
    SMALL_FACTOR = 500
};

typedef struct {
    precision *found;
    bool all_doubles;
    slong long_fractions, rough_fractions;
} survey;

/* Whether the decimal is some double, printed to its last place. */
static bool shows_a_double(const fmpq_t value, const decimal_form *form)
{
    const double nearest = rational_to_double(value);
    if (!isfinite(nearest))
        return false;
    fmpq *v = _fmpq_vec_init(2);
    arf_t exact;
    arf_init(exact);
    arf_set_d(exact, nearest);
    arf_get_fmpq(v, exact);
    fmpq_sub(v, v, value);
    fmpq_abs(v, v);
    fmpq_mul_2exp(v, v, 1);
    rational_power_of_ten(v + 1, form->last_place);
    const bool shows = fmpq_cmp(v, v + 1) <= 0;
    arf_clear(exact);
    _fmpq_vec_clear(v, 2);
    return shows;
}

static bool has_large_factor(const fmpz_t whole)
{
    fmpz_t rest;
    fmpz_init_set(rest, whole);
    for (fmpz factor = 2; factor < SMALL_FACTOR && !fmpz_is_one(rest); factor++)
        fmpz_remove(rest, rest, &factor);
    const bool has_one = !fmpz_is_one(rest);
    fmpz_clear(rest);
    return has_one;
}

static void survey_span(survey *s, span words)
{
    fmpq_t value;
    fmpq_init(value);
    bool divides = false;
    for (const token *t = words.first; t < words.end; t++) {
        decimal_form form = {0};
        const bool is_number = t->kind == TOKEN_NUMBER && decimal_scan(value, &form, t->text);
        const bool is_whole = fmpz_is_one(fmpq_denref(value));
        if (is_number && is_whole && divides && fmpq_cmp_ui(value, LONG_DENOMINATOR) >= 0) {
            s->long_fractions++;
            s->rough_fractions += has_large_factor(fmpq_numref(value));
        } else if (is_number && !is_whole && form.has_point) {
            s->found->longest = FLINT_MAX(s->found->longest, form.significant);
            s->found->finest = FLINT_MAX(s->found->finest, -form.last_place);
            s->all_doubles = s->all_doubles &&
                             (form.significant <= DBL_DECIMAL_DIG || shows_a_double(value, &form));
        }
        divides = token_is(t, "/") || (divides && !is_number && !token_is(t, ")+-*"));
    }
    fmpq_clear(value);
}

void precision_survey(precision *p, const document *o)
{
    *p = (precision){0};
    survey s = {.found = p, .all_doubles = true};
    for (size_t i = 0; i < o->statement_count; i++) {
        survey_span(&s, o->statements[i].left);
        if (i == 0 || o->statements[i].right.first != o->statements[i - 1].right.first)
            survey_span(&s, o->statements[i].right);
    }
    for (size_t i = 0; i < o->line_count; i++)
        if (o->lines[i].kind == LINE_ROW)
            survey_span(&s, o->lines[i].tokens);
    p->is_from_doubles = p->longest >= DBL_DIG && s.all_doubles;
    p->has_rounded_fractions = 2 * s.rough_fractions > s.long_fractions;
}

/* A small entry that was computed in doubles is often the difference of two that are near 1. */
static void allow_for_double(mag_t rounding, const fmpq_t value)
{
    enum { CANCELLED_BITS = 10 };
    const double size = fabs(rational_to_double(value));
    mag_t error;
    mag_init(error);
    mag_set_d(error, ldexp(size + fmin(ldexp(size, CANCELLED_BITS), 1), -DBL_MANT_DIG));
    mag_add(rounding, rounding, error);
    mag_clear(error);
}

/* Half a unit of the last place, unless the decimal is whole, or short for its file as 0.125 is. */
void precision_of_decimal(mag_t rounding, const precision *p, const fmpq_t value,
                          const decimal_form *form)
{
    const slong digits = FLINT_MAX(form->significant, -form->last_place);
    const slong needed = FLINT_MIN(p->longest - DROPPED_ZEROS, ALWAYS_ROUNDED_DIGITS);
    if (!form->has_point || fmpz_is_one(fmpq_denref(value)) || p->longest < FEWEST_ROUNDED_DIGITS ||
        digits < FEWEST_ROUNDED_DIGITS - 1 || (digits < needed && -form->last_place < p->finest))
        return;
    fmpq_t unit;
    arb_t ball;
    fmpq_init(unit);
    arb_init(ball);
    rational_power_of_ten(unit, form->last_place);
    arb_set_fmpq(ball, unit, MAG_BITS);
    arb_get_mag(rounding, ball);
    mag_mul_2exp_si(rounding, rounding, -1);
    if (p->is_from_doubles)
        allow_for_double(rounding, value);
    arb_clear(ball);
    fmpq_clear(unit);
}

/* Papers print irrational entries as continued fractions p/q, which are good to 1/q^2. */
void precision_of_fraction(mag_t rounding, const precision *p, const fmpz_t denominator)
{
    if (!p->has_rounded_fractions || fmpz_cmp_ui(denominator, LONG_DENOMINATOR) < 0)
        return;
    mag_set_fmpz_lower(rounding, denominator);
    mag_inv(rounding, rounding);
    mag_mul(rounding, rounding, rounding);
}
