#include "model/graph.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* Constants are folded while they stay this small; whole powers this high are multiplied out. */
enum { MAX_FOLDED_BITS = 40000, MAX_WHOLE_POWER = 4096 };

const char *operation_name(operation op)
{
    static const char *const NAMES[OP_COUNT] = {
        [OP_POW] = "pow",   [OP_ATAN2] = "atan2", [OP_FLOOR] = "floor",   [OP_SQRT] = "sqrt",
        [OP_CBRT] = "cbrt", [OP_EXP] = "exp",     [OP_LOG] = "log",       [OP_LOG10] = "log10",
        [OP_SIN] = "sin",   [OP_COS] = "cos",     [OP_TAN] = "tan",       [OP_ASIN] = "asin",
        [OP_ACOS] = "acos", [OP_ATAN] = "atan",   [OP_SINH] = "sinh",     [OP_COSH] = "cosh",
        [OP_TANH] = "tanh", [OP_ERF] = "erf",     [OP_EXPREL] = "exprel", [OP_SINC] = "sinc"};
    return NAMES[op];
}

static size_t hash_node(const graph_node *node)
{
    enum { PRIME = 1000000007 };
    const uint64_t fields[] = {(uint64_t)node->op,
                               (uint64_t)node->operands[0],
                               (uint64_t)node->operands[1],
                               (uint64_t)node->operands[2],
                               (uint64_t)node->index,
                               fmpz_fdiv_ui(fmpq_numref(node->value), PRIME),
                               fmpz_fdiv_ui(fmpq_denref(node->value), PRIME)};
    uint64_t hash = 0;
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        hash = (hash ^ fields[i]) * UINT64_C(0x9e3779b97f4a7c15) + (hash >> 29);
    return (size_t)(hash >> 20);
}

static term *find_slot(const graph *g, const graph_node *node)
{
    for (size_t at = hash_node(node);; at++) {
        term *slot = &g->slots[at & (g->slot_count - 1)];
        if (*slot == NO_TERM)
            return slot;
        const graph_node *other = &g->nodes[*slot];
        if (other->op == node->op && other->index == node->index &&
            memcmp(other->operands, node->operands, sizeof node->operands) == 0 &&
            fmpq_equal(other->value, node->value))
            return slot;
    }
}

static void grow_table(graph *g)
{
    g->slot_count = g->slot_count > 0 ? 2 * g->slot_count : 64;
    g->slots = memory_resize(g->slots, g->slot_count, sizeof *g->slots);
    for (size_t i = 0; i < g->slot_count; i++)
        g->slots[i] = NO_TERM;
    for (term a = 0; a < g->count; a++)
        *find_slot(g, &g->nodes[a]) = a;
}

static term intern(graph *g, graph_node node, const fmpq *value)
{
    if (2 * (size_t)g->count >= g->slot_count)
        grow_table(g);
    fmpq_init(node.value);
    if (value != NULL)
        fmpq_set(node.value, value);
    term *slot = find_slot(g, &node);
    if (*slot != NO_TERM) {
        fmpq_clear(node.value);
        return *slot;
    }
    node.uses_state = node.op == OP_STATE || node.op == OP_LAGGED;
    node.uses_time = node.op == OP_TIME || node.op == OP_PAST_TIME;
    node.moves = node.uses_state || node.uses_time;
    for (int k = 0; k < 3 && node.operands[k] != NO_TERM; k++) {
        node.uses_state |= g->nodes[node.operands[k]].uses_state;
        node.uses_time |= g->nodes[node.operands[k]].uses_time;
        node.moves |= g->nodes[node.operands[k]].moves && node.op != OP_STEP && node.op != OP_FLOOR;
    }
    *slot = g->count;
    *APPEND(g->nodes, g->count) = node;
    return *slot;
}

static term make(graph *g, operation op, term a, term b)
{
    return intern(g, (graph_node){.op = op, .operands = {a, b, NO_TERM}}, NULL);
}

term graph_leaf(graph *g, operation op, int index)
{
    return intern(
        g, (graph_node){.op = op, .operands = {NO_TERM, NO_TERM, NO_TERM}, .index = index}, NULL);
}

term graph_number(graph *g, const fmpq_t value)
{
    return intern(g, (graph_node){.op = OP_NUMBER, .operands = {NO_TERM, NO_TERM, NO_TERM}}, value);
}

/* The term for a value, which it clears. */
static term absorb_number(graph *g, fmpq_t value)
{
    const term a = graph_number(g, value);
    fmpq_clear(value);
    return a;
}

term graph_fraction(graph *g, slong numerator, ulong denominator)
{
    fmpq_t value;
    fmpq_init(value);
    fmpq_set_si(value, numerator, denominator);
    return absorb_number(g, value);
}

void graph_init(graph *g)
{
    *g = (graph){0};
    graph_fraction(g, 0, 1);
    graph_fraction(g, 1, 1);
    graph_leaf(g, OP_TIME, 0);
}

void graph_clear(graph *g)
{
    for (term a = 0; a < g->count; a++)
        fmpq_clear(g->nodes[a].value);
    free(g->nodes);
    free(g->slots);
}

const fmpq *graph_value(const graph *g, term a)
{
    return g->nodes[a].op == OP_NUMBER ? g->nodes[a].value : NULL;
}

static bool can_fold(const graph *g, term a, term b)
{
    const fmpq *x = graph_value(g, a), *y = graph_value(g, b);
    return x != NULL && y != NULL && fmpq_height_bits(x) + fmpq_height_bits(y) < MAX_FOLDED_BITS;
}

static term fold(graph *g, void (*exactly)(fmpq *, const fmpq *, const fmpq *), term a, term b)
{
    fmpq_t value;
    fmpq_init(value);
    exactly(value, g->nodes[a].value, g->nodes[b].value);
    return absorb_number(g, value);
}

static bool is_negated(const graph *g, term a)
{
    return g->nodes[a].op == OP_NEG || fmpq_sgn(g->nodes[a].value) < 0;
}

term graph_neg(graph *g, term a)
{
    if (g->nodes[a].op == OP_NUMBER)
        return fold(g, fmpq_sub, TERM_ZERO, a);
    return g->nodes[a].op == OP_NEG ? g->nodes[a].operands[0] : make(g, OP_NEG, a, NO_TERM);
}

term graph_add(graph *g, term a, term b)
{
    if (can_fold(g, a, b))
        return fold(g, fmpq_add, a, b);
    if (a == TERM_ZERO || b == TERM_ZERO)
        return a == TERM_ZERO ? b : a;
    if (is_negated(g, b))
        return make(g, OP_SUB, a, graph_neg(g, b));
    return is_negated(g, a) ? make(g, OP_SUB, b, graph_neg(g, a)) : make(g, OP_ADD, a, b);
}

term graph_sub(graph *g, term a, term b)
{
    return graph_add(g, a, graph_neg(g, b));
}

/* Signs move outwards, so that -k*x in one equation and k*x in another share their product. */
term graph_mul(graph *g, term a, term b)
{
    if (can_fold(g, a, b))
        return fold(g, fmpq_mul, a, b);
    if (a == TERM_ZERO || b == TERM_ZERO)
        return TERM_ZERO;
    if (a == TERM_ONE || b == TERM_ONE)
        return a == TERM_ONE ? b : a;
    if (is_negated(g, a))
        return graph_neg(g, graph_mul(g, graph_neg(g, a), b));
    if (is_negated(g, b))
        return graph_neg(g, graph_mul(g, a, graph_neg(g, b)));
    const bool in_order = g->nodes[a].moves == g->nodes[b].moves ? a <= b : g->nodes[b].moves;
    return in_order ? make(g, OP_MUL, a, b) : make(g, OP_MUL, b, a);
}

term graph_div(graph *g, term a, term b)
{
    const fmpq *divisor = b != TERM_ZERO ? graph_value(g, b) : NULL;
    if (divisor != NULL && can_fold(g, a, b))
        return fold(g, fmpq_div, a, b);
    if (divisor != NULL && fmpz_is_pm1(fmpq_numref(divisor)))
        return graph_mul(g, a, fold(g, fmpq_div, TERM_ONE, b));
    if (is_negated(g, a))
        return graph_neg(g, graph_div(g, graph_neg(g, a), b));
    if (is_negated(g, b))
        return graph_neg(g, graph_div(g, a, graph_neg(g, b)));
    return make(g, OP_DIV, a, b);
}

/* Whole powers go by multiplication: the general recurrence divides by a base that may be zero. */
static term whole_power(graph *g, term base, slong exponent)
{
    if (exponent < 0)
        return graph_div(g, TERM_ONE, whole_power(g, base, -exponent));
    if (exponent == 0)
        return TERM_ONE;
    const term half = whole_power(g, base, exponent / 2);
    return graph_mul(g, graph_mul(g, half, half), exponent % 2 == 1 ? base : TERM_ONE);
}

term graph_pow(graph *g, term base, term exponent)
{
    const fmpq *value = graph_value(g, exponent);
    if (value != NULL && fmpz_is_one(fmpq_denref(value)) &&
        fmpq_cmp_si(value, MAX_WHOLE_POWER) <= 0 && fmpq_cmp_si(value, -MAX_WHOLE_POWER) >= 0)
        return whole_power(g, base, fmpz_get_si(fmpq_numref(value)));
    if (exponent == graph_fraction(g, 1, 2))
        return graph_call(g, OP_SQRT, base, NO_TERM);
    return make(g, OP_POW, base, exponent);
}

term graph_select(graph *g, term condition, term a, term b)
{
    if (g->nodes[condition].op == OP_NUMBER || a == b)
        return condition == TERM_ZERO ? b : a;
    return intern(g, (graph_node){.op = OP_SELECT, .operands = {condition, a, b}}, NULL);
}

term graph_call(graph *g, operation op, term a, term b)
{
    const fmpq *value = graph_value(g, a);
    if (value != NULL && op == OP_STEP)
        return fmpq_sgn(value) >= 0 ? TERM_ONE : TERM_ZERO;
    if (value != NULL && op == OP_FLOOR) {
        fmpq_t whole;
        fmpq_init(whole);
        fmpz_fdiv_q(fmpq_numref(whole), fmpq_numref(value), fmpq_denref(value));
        return absorb_number(g, whole);
    }
    return make(g, op, a, b);
}

bool *graph_reachable(const graph *g, const term *roots, size_t count)
{
    bool *reached = memory_new((size_t)g->count, sizeof *reached);
    for (size_t i = 0; i < count; i++)
        if (roots[i] != NO_TERM)
            reached[roots[i]] = true;
    for (term a = g->count - 1; a >= 0; a--)
        for (int k = 0; reached[a] && k < 3 && g->nodes[a].operands[k] != NO_TERM; k++)
            reached[g->nodes[a].operands[k]] = true;
    return reached;
}

void graph_init_copy(graph *g, const graph *other)
{
    *g = (graph){.slots = memory_copy(other->slots, other->slot_count, sizeof *g->slots),
                 .slot_count = other->slot_count};
    for (term a = 0; a < other->count; a++) {
        graph_node *node = APPEND(g->nodes, g->count);
        *node = other->nodes[a];
        fmpq_init(node->value);
        fmpq_set(node->value, other->nodes[a].value);
    }
}

void term_list_add(term_list *list, term a)
{
    *APPEND(list->terms, list->count) = a;
}
