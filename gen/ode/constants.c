#include "ode/constants.h"

#include <stdlib.h>

#include "base/decimal.h"
#include "base/memory.h"

enum { DIGITS = 40, GOOD_BITS = 140, WORKING_BITS = 512, LARGEST_EXPONENT = 16000 };

static void apply(arb_t y, operation op, arb_srcptr const *x)
{
    static void (*const UNARY[OP_COUNT])(arb_t, const arb_t, slong) = {
        [OP_FLOOR] = arb_floor, [OP_SQRT] = arb_sqrt,    [OP_EXP] = arb_exp,   [OP_LOG] = arb_log,
        [OP_SIN] = arb_sin,     [OP_COS] = arb_cos,      [OP_TAN] = arb_tan,   [OP_ASIN] = arb_asin,
        [OP_ACOS] = arb_acos,   [OP_ATAN] = arb_atan,    [OP_SINH] = arb_sinh, [OP_COSH] = arb_cosh,
        [OP_TANH] = arb_tanh,   [OP_NEG] = arb_neg_round};
    static void (*const BINARY[OP_COUNT])(arb_t, const arb_t, const arb_t, slong) = {
        [OP_ADD] = arb_add, [OP_SUB] = arb_sub, [OP_MUL] = arb_mul,
        [OP_DIV] = arb_div, [OP_POW] = arb_pow, [OP_ATAN2] = arb_atan2};
    if (op == OP_PI)
        arb_const_pi(y, WORKING_BITS);
    else if (UNARY[op] != NULL)
        UNARY[op](y, x[0], WORKING_BITS);
    else if (BINARY[op] != NULL)
        BINARY[op](y, x[0], x[1], WORKING_BITS);
    else if (op == OP_LOG10)
        arb_log_base_ui(y, x[0], 10, WORKING_BITS);
    else if (op == OP_CBRT)
        arb_root_ui(y, x[0], 3, WORKING_BITS);
    else if (op == OP_STEP && (arb_is_nonnegative(x[0]) || arb_is_negative(x[0])))
        arb_set_si(y, arb_is_nonnegative(x[0]));
    else if (op == OP_SELECT && arb_is_exact(x[0]))
        arb_set(y, x[arb_is_zero(x[0]) ? 2 : 1]);
    else
        arb_indeterminate(y);
}

static term to_number(graph *g, const arb_t ball)
{
    if (arb_contains_zero(ball) && mag_cmp_2exp_si(arb_radref(ball), GOOD_BITS - WORKING_BITS) < 0)
        return TERM_ZERO;
    if (!arb_is_finite(ball) || arb_rel_accuracy_bits(ball) < GOOD_BITS ||
        labs(arf_abs_bound_lt_2exp_si(arb_midref(ball))) > LARGEST_EXPONENT)
        return NO_TERM;
    fmpq_t value;
    fmpq_init(value);
    arf_get_fmpq(value, arb_midref(ball));
    char *digits = decimal_significant(value, DIGITS);
    fault ignored;
    const term number = rational_parse(value, digits, &ignored) ? graph_number(g, value) : NO_TERM;
    free(digits);
    fmpq_clear(value);
    return number;
}

void constants_evaluate(graph *g, term *terms, size_t count)
{
    const term nodes = g->count;
    bool *needed = graph_reachable(g, terms, count);
    arb_ptr balls = _arb_vec_init(nodes);
    for (term a = 0; a < nodes; a++) {
        const graph_node *node = &g->nodes[a];
        arb_srcptr x[3];
        for (int k = 0; k < 3; k++)
            x[k] = balls + FLINT_MAX(node->operands[k], 0);
        if (needed[a] && node->op == OP_NUMBER)
            arb_set_fmpq(balls + a, node->value, WORKING_BITS);
        else if (needed[a])
            apply(balls + a, node->op, x);
    }
    for (size_t i = 0; i < count; i++)
        if (terms[i] != NO_TERM && graph_value(g, terms[i]) == NULL)
            terms[i] = to_number(g, balls + terms[i]);
    _arb_vec_clear(balls, nodes);
    free(needed);
}
