#include "notation/linear_form.h"

#include <stdlib.h>

#include "base/memory.h"

/* Of the terms formed in reading one file, where definitions may repeat each other's. */
static const double MAX_WORK = 1e6;

enum { NO_POINT = -1, MAX_TERMS = 1000, MAX_WEIGHT_BITS = 20000, MAX_DEPTH = 400 };

/* Starts as {0}. */
typedef struct {
    formula sum;
    slong *powers; /* of h, for each term */
} form;

static void form_clear(form *x)
{
    formula_clear(&x->sum);
    free(x->powers);
    *x = (form){0};
}

/* Takes over the weight. */
static void add_term(form *x, formula_term term, slong power)
{
    x->powers = memory_extend(x->powers, x->sum.count, sizeof *x->powers);
    x->powers[x->sum.count] = power;
    *APPEND(x->sum.terms, x->sum.count) = term;
}

static void add_unit_term(form *x, slong point, slong derivative, slong power, position at)
{
    formula_term term = {point, derivative, {.at = at}};
    surd_set_si(&term.weight.value, 1);
    add_term(x, term, power);
}

/* Moves the other's factors over, to cover the terms from `first` on, or else all of them. */
static void take_factors(form *x, form *other, size_t first, bool covers_all)
{
    for (size_t i = 0; i < other->sum.factor_count; i++) {
        formula_factor factor = other->sum.factors[i];
        factor.first = covers_all ? 0 : factor.first + first;
        factor.end = covers_all ? x->sum.count : factor.end + first;
        *APPEND(x->sum.factors, x->sum.factor_count) = factor;
    }
    other->sum.factor_count = 0;
}

/* Consumes the other. */
static void add_form(form *x, form *other, bool subtracts)
{
    const size_t first = x->sum.count;
    for (size_t i = 0; i < other->sum.count; i++) {
        formula_term *term = other->sum.terms + i;
        surd_scale_si(&term->weight.value, &term->weight.value, subtracts ? -1 : 1, 1);
        add_term(x, *term, other->powers[i]);
    }
    other->sum.count = 0;
    take_factors(x, other, first, false);
    form_clear(other);
}

static bool is_scalar(const form *x)
{
    return x->sum.count == 1 && x->sum.terms->point == NO_POINT;
}

static void invert(form *x, slong bits)
{
    entry *weight = &x->sum.terms->weight;
    arb_t ball;
    surd one = {0};
    arb_init(ball);
    entry_get_ball(ball, weight, 1, bits);
    arb_inv(ball, ball, bits);
    if (!mag_is_zero(&weight->rounding))
        mag_set(&weight->rounding, arb_radref(ball));
    surd_set_si(&one, 1);
    surd_divide(&one, &one, &weight->value);
    surd_set(&weight->value, &one);
    *x->powers = -*x->powers;
    for (size_t i = 0; i < x->sum.factor_count; i++)
        x->sum.factors[i].divides ^= true;
    surd_clear(&one);
    arb_clear(ball);
}

static bool multiply(form *x, form *other, bool divides, sequence_table *known, position at)
{
    arithmetic *with = &known->e->with;
    if (!is_scalar(other) && (divides || !is_scalar(x)))
        return FAIL_AT(with->why, at, "a formula must be linear in the values of y and f");
    if (divides && other->sum.terms->weight.value.size == 0)
        return FAIL_AT(with->why, at, "this divides by zero");
    if (divides)
        invert(other, with->bits);
    if (!is_scalar(other)) {
        const form kept = *x;
        *x = *other;
        *other = kept;
    }
    for (size_t i = 0; i < x->sum.count; i++) {
        entry *weight = &x->sum.terms[i].weight, product = {.at = weight->at};
        entry_addmul(&product, weight, &other->sum.terms->weight, with->bits);
        entry_clear(weight);
        *weight = product;
        x->powers[i] += *other->powers;
        if (surd_bits(&weight->value) > MAX_WEIGHT_BITS)
            return FAIL_AT(with->why, at, "this weight is past the limit on its size");
    }
    known->work += (double)x->sum.count;
    take_factors(x, other, 0, true);
    return true;
}

/* Whether it holds h or a symbol, itself or through a definition. */
static bool varies(sequence_table *known, const expression *tree)
{
    if (sequence_is_step(tree) || sequence_is_symbol(known, tree))
        return true;
    const document *o = known->e->source;
    const statement *defined =
        tree->kind == EXPRESSION_NAME ? document_find(o, tree->key, NULL) : NULL;
    if (defined == NULL) {
        bool found = false;
        known->e->depth++;
        for (size_t i = 0; !found && i < tree->count; i++)
            found = varies(known, tree->operands + i);
        known->e->depth--;
        return found;
    }
    signed char *answer = known->varies + (defined - o->statements);
    if (*answer == 0 && known->e->depth < MAX_DEPTH) {
        expression value;
        fault ignored;
        *answer = -1;
        const bool is_read = expression_parse(&value, defined->right, NULL, o, &ignored);
        known->e->depth++;
        *answer = is_read && varies(known, &value) ? 1 : -1;
        known->e->depth--;
        expression_clear(&value);
    }
    return *answer > 0;
}

static bool read_form(form *x, sequence_table *known, const expression *tree);

static bool read_span(form *x, sequence_table *known, span tokens)
{
    expression tree;
    const bool ok = expression_parse(&tree, tokens, NULL, known->e->source, known->e->with.why) &&
                    read_form(x, known, &tree);
    expression_clear(&tree);
    return ok;
}

static bool read_constant(form *x, sequence_table *known, const expression *tree)
{
    formula_term term = {.point = NO_POINT};
    const bool ok = evaluate_entry(&term.weight, known->e, tree);
    formula_factor *factor = APPEND(x->sum.factors, x->sum.factor_count);
    entry_set(&factor->number, &term.weight);
    factor->end = 1;
    add_term(x, term, 0);
    return ok;
}

static bool read_name(form *x, sequence_table *known, const expression *tree)
{
    const position at = tree->tokens.first->at;
    slong point = NO_POINT, derivative = 0;
    if (sequence_is_step(tree) || sequence_is_symbol(known, tree)) {
        const bool ok =
            sequence_is_step(tree) || sequence_resolve(&point, &derivative, known, tree);
        add_unit_term(x, point, derivative, sequence_is_step(tree), at);
        return ok;
    }
    statement *defined = document_find(known->e->source, tree->key, NULL);
    if (defined == NULL)
        return FAIL_AT(known->e->with.why, at, "a formula must be linear in the values of y and f");
    defined->is_used = true;
    return read_span(x, known, defined->right);
}

static bool read_power(form *x, sequence_table *known, const expression *tree)
{
    const expression *exponent = tree->operands + 1;
    const long power = exponent->kind == EXPRESSION_NUMBER && token_is_whole(exponent->tokens.first)
                           ? strtol(exponent->tokens.first->text, NULL, 10)
                           : 0;
    bool ok =
        (power > 0 && power <= FORMULAS_MAX_DERIVATIVE) ||
        FAIL_AT(known->e->with.why, tree->tokens.first->at,
                "only h may have a power here, and that from 1 to %d", FORMULAS_MAX_DERIVATIVE);
    ok = ok && read_form(x, known, tree->operands);
    for (long k = 1; ok && k < power; k++) {
        form base = {0};
        ok = read_form(&base, known, tree->operands) &&
             multiply(x, &base, false, known, tree->tokens.first->at);
        form_clear(&base);
    }
    return ok;
}

/* Numbers side by side, as in 3/25*y, are one factor. */
static size_t constant_run(sequence_table *known, const expression *tree, size_t first)
{
    size_t end = first;
    while (end < tree->count && !varies(known, tree->operands + end) &&
           (end == first || !tree->operands[first].is_inverse))
        end++;
    return end - first;
}

static bool read_chain(form *x, sequence_table *known, const expression *tree)
{
    bool ok = true;
    for (size_t i = 0, taken = 1; ok && i < tree->count; i += taken) {
        expression operand = tree->operands[i];
        const position at = operand.tokens.first->at;
        taken = tree->kind == EXPRESSION_SUM ? 1 : constant_run(known, tree, i);
        if (taken > 1)
            operand = (expression){
                .kind = EXPRESSION_PRODUCT,
                .tokens = {operand.tokens.first, tree->operands[i + taken - 1].tokens.end},
                .operands = tree->operands + i,
                .count = taken};
        taken = FLINT_MAX(taken, 1);
        form next = {0};
        ok = read_form(&next, known, &operand);
        if (ok && (tree->kind == EXPRESSION_SUM || i == 0))
            add_form(x, &next, operand.is_inverse);
        else if (ok)
            ok = multiply(x, &next, operand.is_inverse, known, at);
        form_clear(&next);
        ok = ok &&
             (x->sum.count <= MAX_TERMS ||
              FAIL_AT(known->e->with.why, at, "this is past the limit of %d terms", MAX_TERMS));
    }
    return ok;
}

static bool read_form(form *x, sequence_table *known, const expression *tree)
{
    evaluator *e = known->e;
    if (e->depth >= MAX_DEPTH || known->work++ > MAX_WORK)
        return FAIL_AT(e->with.why, tree->tokens.first->at,
                       "this is defined in terms of itself, or past the limit on its size");
    e->depth++;
    const bool ok = !varies(known, tree)             ? read_constant(x, known, tree)
                    : tree->kind == EXPRESSION_NAME  ? read_name(x, known, tree)
                    : tree->kind == EXPRESSION_POWER ? read_power(x, known, tree)
                                                     : read_chain(x, known, tree);
    e->depth--;
    return ok;
}

/* Each derivative must come with its own power of h, though the whole may be divided by one. */
static bool has_right_powers(const form *x, fault *why)
{
    const formula_term *each = x->sum.terms;
    size_t reference = 0;
    while (reference + 1 < x->sum.count &&
           (each[reference].point == NO_POINT || each[reference].derivative > 0))
        reference++;
    for (size_t i = 0; i < x->sum.count; i++) {
        const slong wanted = each[i].derivative + x->powers[reference] - each[reference].derivative;
        if (each[i].point == NO_POINT)
            return FAIL_AT(why, each[i].weight.at, "this term has no value of y or f in it");
        if (x->powers[i] != wanted)
            return FAIL_AT(why, each[i].weight.at,
                           "this term has h^%ld, where a formula for y' = f needs h^%ld",
                           x->powers[i], wanted);
    }
    return true;
}

/* A term with no number of its own has a 1 that was left out. */
static void add_unit_factors(formula *f)
{
    for (size_t i = 0, typed = f->factor_count; i < f->count; i++) {
        bool has_own = false;
        for (size_t k = 0; k < typed; k++)
            has_own |= f->factors[k].first == i && f->factors[k].end == i + 1;
        if (has_own)
            continue;
        formula_factor *unit = APPEND(f->factors, f->factor_count);
        *unit = (formula_factor){.number = {.at = f->terms[i].weight.at}, .first = i, .end = i + 1};
        surd_set_si(&unit->number.value, 1);
    }
}

/* Consumes x. */
static bool subtract_side(formula *f, form *x, sequence_table *known, span right)
{
    form other = {0};
    bool ok = read_span(&other, known, right);
    for (int side = 0; ok && side < 2; side++) { /* a side that is just 0 */
        form *zero = side == 0 ? x : &other;
        if (is_scalar(zero) && zero->sum.terms->weight.value.size == 0)
            form_clear(zero);
    }
    x->sum.left_count = x->sum.count;
    add_form(x, &other, true);
    ok = ok && has_right_powers(x, known->e->with.why);
    *f = x->sum;
    x->sum = (formula){0};
    add_unit_factors(f);
    form_clear(x);
    return ok;
}

bool linear_form_read(formula *f, sequence_table *known, span left, span right)
{
    form x = {0};
    const bool ok = read_span(&x, known, left) && subtract_side(f, &x, known, right);
    form_clear(&x);
    f->at = left.first->at;
    return ok;
}

bool linear_form_read_stage(formula *f, sequence_table *known, slong stage)
{
    form x = {0};
    const point_source source = known->sources[stage];
    add_unit_term(&x, stage, 0, 0, source.at);
    const bool ok = subtract_side(f, &x, known, source.value);
    f->at = source.at;
    return ok;
}
