#include "notation/evaluate.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/spelling.h"
#include "base/syntax.h"

enum {
    MAX_NAMES = 1000,
    FEWEST_ROUNDED_DIGITS = 4, /* a file with no decimal this long is exact */
    ALWAYS_ROUNDED_DIGITS = 8,
    DROPPED_ZEROS = 2,
    ROUNDED_DENOMINATOR_DIGITS = 7
};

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

static void survey_decimals(evaluator *e, const char *contents)
{
    fmpq_t value;
    fmpq_init(value);
    bool all_doubles = true;
    for (const char *next = contents; *next != '\0';) {
        const size_t length = *next == '#' ? strcspn(next, "\n") : strspn(next, "0123456789.");
        decimal_form form = {0};
        if (*next != '#' && memchr(next, '.', length) != NULL && decimal_scan(value, &form, next)) {
            e->longest = FLINT_MAX(e->longest, form.significant);
            all_doubles = all_doubles &&
                          (form.significant <= DBL_DECIMAL_DIG || shows_a_double(value, &form));
        }
        next += FLINT_MAX(length, 1);
    }
    e->is_from_doubles = e->longest >= DBL_DIG && all_doubles;
    fmpq_clear(value);
}

void evaluator_init(evaluator *e, const char *contents, number_field *numbers, fault *why)
{
    *e = (evaluator){.with = {.numbers = numbers, .why = why}};
    survey_decimals(e, contents);
    e->with.bits = FLINT_MAX(256, 128 + e->longest * 10 / 3);
}

void evaluator_clear(evaluator *e)
{
    for (size_t i = 0; i < e->count; i++) {
        free(e->names[i].name);
        quantity_clear(&e->names[i].value);
    }
    free(e->names);
}

static const quantity *look_up(const evaluator *e, const char *name)
{
    for (size_t i = 0; i < e->count; i++)
        if (strcmp(e->names[i].name, name) == 0)
            return &e->names[i].value;
    return NULL;
}

bool evaluator_define(evaluator *e, const char *name, const quantity *value, position at)
{
    if (look_up(e, name) != NULL)
        return FAIL_AT(e->with.why, at, "%s is defined twice", name);
    if (e->count == MAX_NAMES)
        return FAIL_AT(e->with.why, at, "this is past the limit of %d names", MAX_NAMES);
    definition *added = APPEND(e->names, e->count);
    added->name = string_copy(name);
    quantity_init(&added->value);
    return quantity_copy(&added->value, value, &e->with);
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

/* Half a unit of the last place, unless the decimal is short for its file, as 0.5 or 0.125 is. */
static void decimal_rounding(mag_t rounding, const syntax *typed, const evaluator *e)
{
    const slong longest = e->longest;
    const slong digits = FLINT_MAX(typed->form.significant, -typed->form.last_place);
    const slong needed = FLINT_MIN(longest - DROPPED_ZEROS, ALWAYS_ROUNDED_DIGITS);
    if (!typed->form.has_point || typed->form.significant == 0 || longest < FEWEST_ROUNDED_DIGITS ||
        digits < FLINT_MAX(needed, FEWEST_ROUNDED_DIGITS - 1))
        return;
    fmpq_t unit;
    arb_t ball;
    fmpq_init(unit);
    arb_init(ball);
    rational_power_of_ten(unit, typed->form.last_place);
    arb_set_fmpq(ball, unit, MAG_BITS);
    arb_get_mag(rounding, ball);
    mag_mul_2exp_si(rounding, rounding, -1);
    if (e->is_from_doubles)
        allow_for_double(rounding, typed->value);
    arb_clear(ball);
    fmpq_clear(unit);
}

static bool is_whole(const syntax *tree)
{
    return tree->kind == SYNTAX_NEGATE ? is_whole(tree->operands)
                                       : tree->kind == SYNTAX_NUMBER && !tree->form.has_point;
}

/* Papers print irrational entries as long fractions p/q, which are good to 1/q^2. */
static void allow_for_long_fraction(quantity *value, const syntax *quotient)
{
    const syntax *bottom = quotient->operands + 1;
    if (!is_whole(quotient->operands) || bottom->kind != SYNTAX_NUMBER || !is_whole(bottom) ||
        bottom->form.significant < ROUNDED_DENOMINATOR_DIGITS || value->top.balls.length == 0 ||
        bottom->form.last_place != 0)
        return;
    mag_t rounding;
    mag_init(rounding);
    mag_set_fmpz_lower(rounding, fmpq_numref(bottom->value));
    mag_inv(rounding, rounding);
    mag_mul(rounding, rounding, rounding);
    arb_add_error_mag(value->top.balls.coeffs, rounding);
    value->is_rounded = true;
    mag_clear(rounding);
}

static bool evaluate_name(quantity *value, evaluator *e, const syntax *tree)
{
    const quantity *known = look_up(e, tree->name);
    if (known != NULL)
        return quantity_copy(value, known, &e->with);
    const bool is_z = strcmp(tree->name, "z") == 0, is_w = strcmp(tree->name, "w") == 0;
    quantity_set_power(value, is_z, is_w);
    spelling search = spelling_start(tree->name);
    for (size_t i = 0; i < e->count; i++)
        spelling_consider(&search, e->names[i].name);
    return is_z || is_w ||
           FAIL_AT(e->with.why, tree->at, "%s is not z, w or a name from an earlier line%s",
                   tree->name, search.hint);
}

static bool evaluate(quantity *value, evaluator *e, const syntax *tree);

static bool evaluate_operator(quantity *value, evaluator *e, const syntax *tree)
{
    quantity *right = memory_new(1, sizeof *right); /* the recursion is deep */
    quantity_init(right);
    bool ok = evaluate(value, e, tree->operands) && evaluate(right, e, tree->operands + 1);
    e->with.at = tree->at;
    if (tree->kind == SYNTAX_SUBTRACT)
        quantity_negate(right);
    if (tree->kind == SYNTAX_ADD || tree->kind == SYNTAX_SUBTRACT)
        ok = ok && quantity_add(value, right, &e->with);
    else if (tree->kind == SYNTAX_POWER)
        ok = ok && quantity_power(value, right, &e->with);
    else
        ok = ok && (tree->kind == SYNTAX_MULTIPLY || quantity_invert(right, &e->with)) &&
             quantity_mul(value, right, &e->with);
    if (ok && tree->kind == SYNTAX_DIVIDE)
        allow_for_long_fraction(value, tree);
    quantity_clear(right);
    free(right);
    return ok;
}

static bool evaluate(quantity *value, evaluator *e, const syntax *tree)
{
    e->with.at = tree->at;
    if (tree->kind == SYNTAX_NUMBER) {
        mag_t rounding;
        mag_init(rounding);
        decimal_rounding(rounding, tree, e);
        quantity_set_number(value, tree->value, rounding, e->with.bits);
        mag_clear(rounding);
        return true;
    }
    if (tree->kind == SYNTAX_NAME)
        return evaluate_name(value, e, tree);
    if (tree->kind == SYNTAX_NEGATE) {
        const bool ok = evaluate(value, e, tree->operands);
        quantity_negate(value);
        return ok;
    }
    if (tree->kind == SYNTAX_CALL && strcasecmp(tree->name, "sqrt") == 0 && tree->count == 1) {
        const bool ok = evaluate(value, e, tree->operands);
        e->with.at = tree->at;
        return ok && quantity_sqrt(value, &e->with);
    }
    if (tree->kind == SYNTAX_POWER && tree->operands->kind == SYNTAX_POWER &&
        !tree->operands->bracketed)
        return FAIL_AT(e->with.why, tree->at, "a^b^c can be read in two ways; add brackets");
    if (tree->kind == SYNTAX_ADD || tree->kind == SYNTAX_SUBTRACT || tree->kind == SYNTAX_POWER ||
        tree->kind == SYNTAX_MULTIPLY || tree->kind == SYNTAX_DIVIDE)
        return evaluate_operator(value, e, tree);
    return FAIL_AT(e->with.why, tree->at,
                   "a method may use only numbers, names, + - * / ^ and sqrt(x); write products "
                   "with '*'");
}

bool evaluate_line(quantity *value, evaluator *e, scanner *in)
{
    syntax tree;
    const bool ok = syntax_parse(&tree, in, e->with.why) &&
                    scanner_expect_line_end(in, e->with.why) && evaluate(value, e, &tree);
    syntax_clear(&tree);
    return ok;
}
