#include "notation/evaluate.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/spelling.h"
#include "notation/irrational.h"
#include "notation/vocabulary.h"

enum { MAX_EXPONENT = 5000, MAX_ROOT_DEGREE = 100 };

void evaluator_init(evaluator *e, document *source, number_field *numbers, fault *why)
{
    *e = (evaluator){.with = {.numbers = numbers, .why = why}, .source = source};
    e->definitions = memory_new(source->statement_count + 1, sizeof *e->definitions);
    precision_survey(&e->digits, source);
    e->with.bits = FLINT_MAX(256, 128 + e->digits.longest * 10 / 3);
}

void evaluator_clear(evaluator *e)
{
    for (size_t i = 0; i < e->source->statement_count; i++)
        quantity_free(e->definitions[i].value);
    free(e->definitions);
}

static void set_exactly(quantity *x, const fmpq_t value, const evaluator *e)
{
    quantity_set_number(x, value, &(mag_struct){0}, e->with.bits);
}

void evaluator_replace(evaluator *e, statement *defined, const fmpq_t value)
{
    definition *known = e->definitions + (defined - e->source->statements);
    known->value = quantity_new();
    set_exactly(known->value, value, e);
    known->value->varied_top = 1;
}

void evaluator_count_varied(evaluator *e, const quantity *value)
{
    e->varied_degree += fmax(value->varied_top, value->varied_bottom);
}

static bool require_fixed(const quantity *x, const arithmetic *a)
{
    return !quantity_is_varied(x) ||
           FAIL_AT(a->why, a->at,
                   "what is varied may not stand in a root, an exponent or an angle");
}

bool evaluate_statement(quantity *value, evaluator *e, statement *defined)
{
    definition *known = e->definitions + (defined - e->source->statements);
    defined->is_used = true;
    if (known->value != NULL)
        return quantity_copy(value, known->value, &e->with);
    if (known->is_under_way)
        return FAIL_AT(e->with.why, defined->at, "%.63s is defined in terms of itself",
                       defined->key);
    const fmpq *index = e->index;
    expression tree;
    e->index = NULL;
    known->is_under_way = true;
    bool ok = expression_parse(&tree, defined->right, NULL, e->source, e->with.why) &&
              evaluate(value, e, &tree);
    known->is_under_way = false;
    e->index = index;
    expression_clear(&tree);
    if (!ok || e->in_angle)
        return ok;
    known->value = quantity_new();
    return quantity_copy(known->value, value, &e->with);
}

static bool evaluate_number(quantity *value, evaluator *e, const token *t)
{
    fmpq_t typed;
    mag_t rounding;
    decimal_form form;
    fmpq_init(typed);
    mag_init(rounding);
    const bool ok = decimal_scan(typed, &form, t->text) ||
                    FAIL_AT(e->with.why, t->at,
                            "this number is past the limit of %d digits and exponents up to %d",
                            DECIMAL_MAX_DIGITS, DECIMAL_MAX_EXPONENT);
    if (ok)
        precision_of_decimal(rounding, &e->digits, typed, &form);
    quantity_set_number(value, typed, rounding, e->with.bits);
    e->has_rounded_digits |= value->is_rounded;
    mag_clear(rounding);
    fmpq_clear(typed);
    return ok;
}

static bool get_rational(fmpq_t rational, const quantity *x)
{
    return quantity_is_number(x) && surd_get_fmpq(rational, &x->top.exact);
}

static bool raise_to(quantity *value, const fmpq_t power, arithmetic *a)
{
    if (fmpz_cmpabs(fmpq_numref(power), &(fmpz){MAX_EXPONENT}) > 0 ||
        fmpz_cmp_ui(fmpq_denref(power), MAX_ROOT_DEGREE) > 0)
        return FAIL_AT(a->why, a->at, "this exponent is past the limit of %d over %d", MAX_EXPONENT,
                       MAX_ROOT_DEGREE);
    const ulong degree = fmpz_get_ui(fmpq_denref(power));
    return (degree == 1 || require_fixed(value, a)) &&
           (degree == 1 ||
            (degree == 2 ? quantity_sqrt(value, a) : irrational_root(value, degree, a))) &&
           quantity_power(value, fmpz_get_si(fmpq_numref(power)), a);
}

static bool evaluate_power(quantity *value, evaluator *e, const expression *tree)
{
    quantity *exponent = quantity_new();
    fmpq_t power;
    fmpq_init(power);
    bool ok = evaluate(value, e, tree->operands) && evaluate(exponent, e, tree->operands + 1);
    e->with.at = tree->tokens.first->at;
    ok = ok && require_fixed(exponent, &e->with) &&
         (get_rational(power, exponent) ||
          FAIL_AT(e->with.why, e->with.at, "an exponent must be a whole number or a fraction")) &&
         raise_to(value, power, &e->with);
    fmpq_clear(power);
    quantity_free(exponent);
    return ok;
}

static bool get_whole(fmpq_t whole, const quantity *x)
{
    return !x->is_rounded && !quantity_is_varied(x) && get_rational(whole, x) &&
           fmpz_is_one(fmpq_denref(whole));
}

/* Consumes the divisor. */
static bool divide(quantity *value, quantity *divisor, evaluator *e)
{
    fmpq_t whole;
    mag_t rounding;
    fmpq_init(whole);
    mag_init(rounding);
    if (get_whole(whole, value) && !fmpq_is_zero(whole) && get_whole(whole, divisor))
        precision_of_fraction(rounding, &e->digits, fmpq_numref(whole));
    const bool ok = quantity_invert(divisor, &e->with) && quantity_mul(value, divisor, &e->with);
    if (ok && !mag_is_zero(rounding)) {
        arb_add_error_mag(value->top.balls.coeffs, rounding);
        value->is_rounded = e->has_rounded_digits = true;
    }
    mag_clear(rounding);
    fmpq_clear(whole);
    return ok;
}

static bool combine(quantity *value, quantity *next, evaluator *e, const expression *operand,
                    bool is_sum)
{
    e->with.at = operand->tokens.first->at;
    if (is_sum && operand->is_inverse)
        quantity_negate(next);
    if (is_sum)
        return quantity_add(value, next, &e->with);
    if (operand->follows_divisor && quantity_is_number(next) && e->index == NULL)
        return FAIL_AT(e->with.why, e->with.at,
                       "a/bc can be read in two ways; write (a/b)*c or a/(b*c)");
    return operand->is_inverse ? divide(value, next, e) : quantity_mul(value, next, &e->with);
}

static bool evaluate_chain(quantity *value, evaluator *e, const expression *tree, bool is_quotient)
{
    quantity *next = quantity_new();
    bool ok = evaluate(value, e, tree->operands);
    if (tree->kind == EXPRESSION_SUM && tree->operands->is_inverse)
        quantity_negate(value);
    for (size_t i = 1; ok && i < tree->count; i++)
        ok = evaluate(next, e, tree->operands + i) &&
             (is_quotient
                  ? divide(value, next, e)
                  : combine(value, next, e, tree->operands + i, tree->kind == EXPRESSION_SUM));
    quantity_free(next);
    return ok;
}

static bool evaluate_cosine(quantity *value, evaluator *e, const expression *tree, bool is_sine)
{
    const bool was_in_angle = e->in_angle;
    e->in_angle = true;
    bool ok = evaluate(value, e, tree->operands);
    e->in_angle = was_in_angle;
    e->with.at = tree->tokens.first->at;
    surd slope = {0};
    fmpq_t multiple;
    fmpq_init(multiple);
    ok = ok && require_fixed(value, &e->with) &&
         ((surd_get_fmpq(multiple, &value->top.exact) && fmpq_is_zero(multiple) &&
           value->top.z_degree <= 1 && value->top.w_degree == 0 && value->bottom.z_degree == 0 &&
           !span_has_name(tree->tokens, "z")) ||
          FAIL_AT(e->with.why, e->with.at, "an angle must be a rational multiple of pi"));
    surd_slice(&slope, &value->top.exact, 1, 1);
    surd_get_fmpq(multiple, &slope);
    if (is_sine)
        fmpq_sub(multiple, multiple, &(fmpq){1, 2});
    ok = ok && irrational_cosine(value, multiple, &e->with);
    fmpq_clear(multiple);
    surd_clear(&slope);
    return ok;
}

static bool evaluate_call(quantity *value, evaluator *e, const expression *tree)
{
    const known_function function = vocabulary_function(tree->name);
    const size_t wanted = function == FUNCTION_QUOTIENT || function == FUNCTION_POWER ? 2 : 1;
    if (tree->count != wanted && function != FUNCTION_FIRST && function != FUNCTION_LAST)
        return FAIL_AT(e->with.why, e->with.at, "%s takes %zu argument%s", tree->name, wanted,
                       plural((long)wanted));
    if (function == FUNCTION_ZERO || function == FUNCTION_ONE) {
        set_exactly(value, &(fmpq){function == FUNCTION_ONE, 1}, e);
        return true;
    }
    if (function == FUNCTION_COS || function == FUNCTION_SIN)
        return evaluate_cosine(value, e, tree, function == FUNCTION_SIN);
    if (wanted == 2)
        return function == FUNCTION_POWER ? evaluate_power(value, e, tree)
                                          : evaluate_chain(value, e, tree, true);
    const bool ok =
        evaluate(value, e, tree->operands + (function == FUNCTION_LAST) * (tree->count - 1));
    e->with.at = tree->tokens.first->at;
    const fmpq power = {1, function == FUNCTION_SQRT ? 2 : 3};
    return ok && (function == FUNCTION_FIRST || function == FUNCTION_LAST ||
                  raise_to(value, &power, &e->with));
}

static bool evaluate_unknown(quantity *value, evaluator *e, const expression *tree)
{
    const char *key = tree->key;
    if (tree->count > 0 && vocabulary_function(tree->name) != FUNCTION_NONE)
        return evaluate_call(value, e, tree);
    if (e->in_program && word_is_among(tree->name, VOCABULARY_SLOPES))
        return FAIL_AT(
            e->with.why, e->with.at,
            "this value of f is used before it is computed; give an implicit method as a table");
    const bool is_pi = word_is_among(key, "pi Pi M_PI");
    const bool is_w = word_is_among(key, e->in_root_letters ? "w z zeta xi r x lambda" : "w");
    const bool is_z = is_pi ? e->in_angle : !is_w && strcmp(key, "z") == 0;
    quantity_set_power(value, is_z, is_w);
    if (is_z || is_w)
        return true;
    if (is_pi ||
        (tree->count > 0 && token_is(tree->tokens.first + 1, "(") && strlen(tree->name) > 2))
        return FAIL_AT(e->with.why, e->with.at,
                       "a method may use only numbers, names, + - * / ^, sqrt, and cos or sin of a "
                       "multiple of pi");
    spelling search = spelling_start(key);
    for (size_t i = 0; i < e->source->name_count; i++)
        spelling_consider(&search, e->source->by_name[i]->key);
    return FAIL_AT(e->with.why, e->with.at, "%.63s is not defined%s", key, search.hint);
}

static bool evaluate_name(quantity *value, evaluator *e, const expression *tree)
{
    const statement *again = NULL;
    statement *defined = document_find(e->source, tree->key, &again);
    if (e->index != NULL && word_is_among(tree->key, EVALUATE_INDEX_LETTERS) &&
        (defined == NULL || *tree->key == 'n') &&
        (e->index_letter == '\0' || e->index_letter == *tree->key)) {
        e->index_letter = *tree->key;
        set_exactly(value, e->index, e);
        return true;
    }
    if (e->in_program && word_is_among(tree->key, VOCABULARY_STEPS)) {
        if (defined != NULL)
            defined->is_used = true;
        quantity_set_power(value, 1, 0);
        return true;
    }
    if (defined == NULL)
        return evaluate_unknown(value, e, tree);
    if (again != NULL)
        return FAIL_AT(e->with.why, again->at, "%.63s is defined twice", tree->key);
    const bool has_variable =
        tree->count == 1 && token_is_name(tree->operands->tokens.first, "z w");
    return evaluate_statement(value, e, defined) &&
           (!has_variable || !quantity_is_number(value) || strchr(defined->key, '[') != NULL ||
            FAIL_AT(e->with.why, tree->tokens.first->at, "%s is a number; write products with '*'",
                    tree->name));
}

bool evaluate(quantity *value, evaluator *e, const expression *tree)
{
    e->with.at = tree->tokens.first->at;
    if (e->depth >= EVALUATE_MAX_DEPTH)
        return FAIL_AT(e->with.why, e->with.at, "the definitions nest past the limit of %d levels",
                       EVALUATE_MAX_DEPTH);
    e->depth++;
    const bool ok = tree->kind == EXPRESSION_NUMBER  ? evaluate_number(value, e, tree->tokens.first)
                    : tree->kind == EXPRESSION_NAME  ? evaluate_name(value, e, tree)
                    : tree->kind == EXPRESSION_POWER ? evaluate_power(value, e, tree)
                                                     : evaluate_chain(value, e, tree, false);
    e->depth--;
    return ok;
}

/* Consumes the value. */
static bool take_entry(entry *number, quantity *value, bool is_known, span typed, evaluator *e)
{
    number->at = typed.first->at;
    number->typed = span_typed(typed);
    const bool ok =
        is_known && (quantity_is_number(value) ||
                     FAIL_AT(e->with.why, number->at, "an entry may not depend on z or w"));
    if (ok)
        quantity_get_entry(number, value);
    evaluator_count_varied(e, value);
    quantity_free(value);
    return ok;
}

bool evaluate_entry(entry *number, evaluator *e, const expression *tree)
{
    quantity *value = quantity_new();
    return take_entry(number, value, evaluate(value, e, tree), tree->tokens, e);
}

bool evaluate_cell(entry *number, evaluator *e, span tokens, const list_cell *chosen)
{
    quantity *value = quantity_new();
    expression tree;
    const bool ok = expression_parse(&tree, tokens, chosen, e->source, e->with.why) &&
                    evaluate(value, e, &tree);
    expression_clear(&tree);
    return take_entry(number, value, ok, chosen != NULL ? chosen->cell : tokens, e);
}

bool evaluate_defined(entry *number, evaluator *e, statement *defined)
{
    quantity *value = quantity_new();
    return take_entry(number, value, evaluate_statement(value, e, defined), defined->right, e);
}
