#include "model/builtins.h"

#include <strings.h>

#include "base/memory.h"

struct builtin {
    const char *name;
    size_t arity;
    operation op;
    term (*compose)(graph *g, const term *x); /* if it is no single operation */
};

static term at_least(graph *g, term a, term b)
{
    return graph_call(g, OP_STEP, graph_sub(g, a, b), NO_TERM);
}

static term opposite(graph *g, term truth)
{
    return graph_sub(g, TERM_ONE, truth);
}

static term equal(graph *g, term a, term b)
{
    const term not_below = at_least(g, a, b);
    return graph_mul(g, not_below, at_least(g, b, a));
}

/* 1 for anything but zero. */
static term truth_of(graph *g, term a)
{
    return g->nodes[a].op == OP_STEP ? a : opposite(g, equal(g, a, TERM_ZERO));
}

static term absolute(graph *g, const term *x)
{
    const term positive = at_least(g, x[0], TERM_ZERO);
    return graph_select(g, positive, x[0], graph_neg(g, x[0]));
}

static term sign(graph *g, const term *x)
{
    const term positive = at_least(g, x[0], TERM_ZERO);
    return graph_sub(g, positive, at_least(g, TERM_ZERO, x[0]));
}

static term minimum(graph *g, const term *x)
{
    return graph_select(g, at_least(g, x[0], x[1]), x[1], x[0]);
}

static term maximum(graph *g, const term *x)
{
    return graph_select(g, at_least(g, x[0], x[1]), x[0], x[1]);
}

static term modulo(graph *g, const term *x)
{
    const term period = absolute(g, x + 1);
    const term turns = graph_call(g, OP_FLOOR, graph_div(g, x[0], period), NO_TERM);
    return graph_sub(g, x[0], graph_mul(g, period, turns));
}

static term negation(graph *g, const term *x)
{
    return opposite(g, truth_of(g, x[0]));
}

static const builtin BUILTINS[] = {
    {"sin", 1, OP_SIN, NULL},       {"cos", 1, OP_COS, NULL},       {"tan", 1, OP_TAN, NULL},
    {"asin", 1, OP_ASIN, NULL},     {"acos", 1, OP_ACOS, NULL},     {"atan", 1, OP_ATAN, NULL},
    {"atan2", 2, OP_ATAN2, NULL},   {"sinh", 1, OP_SINH, NULL},     {"cosh", 1, OP_COSH, NULL},
    {"tanh", 1, OP_TANH, NULL},     {"exp", 1, OP_EXP, NULL},       {"ln", 1, OP_LOG, NULL},
    {"log", 1, OP_LOG, NULL},       {"log10", 1, OP_LOG10, NULL},   {"sqrt", 1, OP_SQRT, NULL},
    {"cbrt", 1, OP_CBRT, NULL},     {"erf", 1, OP_ERF, NULL},       {"heav", 1, OP_STEP, NULL},
    {"flr", 1, OP_FLOOR, NULL},     {"abs", 1, OP_COUNT, absolute}, {"sign", 1, OP_COUNT, sign},
    {"min", 2, OP_COUNT, minimum},  {"max", 2, OP_COUNT, maximum},  {"mod", 2, OP_COUNT, modulo},
    {"not", 1, OP_COUNT, negation},
};

const builtin *builtin_find(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(BUILTINS); i++)
        if (strcasecmp(name, BUILTINS[i].name) == 0)
            return &BUILTINS[i];
    return NULL;
}

size_t builtin_arity(const builtin *function)
{
    return function->arity;
}

term builtin_apply(graph *g, const builtin *function, const term *arguments)
{
    if (function->compose != NULL)
        return function->compose(g, arguments);
    return graph_call(g, function->op, arguments[0], function->arity == 2 ? arguments[1] : NO_TERM);
}

void builtins_suggest(spelling *search)
{
    for (size_t i = 0; i < COUNT_OF(BUILTINS); i++)
        spelling_consider(search, BUILTINS[i].name);
}

bool builtin_is_unsupported(const char *name)
{
    static const char *const NAMES[] = {"ran",     "normal", "poisson", "besselj", "bessely",
                                        "besseli", "erfc",   "lgamma",  "ishift",  "hom_bcs"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (strcasecmp(name, NAMES[i]) == 0)
            return true;
    return false;
}

static term logical(graph *g, syntax_kind kind, const term *x)
{
    const term first = truth_of(g, x[0]), second = truth_of(g, x[1]);
    return kind == SYNTAX_AND ? graph_mul(g, first, second)
                              : graph_select(g, first, TERM_ONE, second);
}

term operator_apply(graph *g, syntax_kind kind, const term *x)
{
    switch (kind) {
    case SYNTAX_IF:
        return graph_select(g, truth_of(g, x[0]), x[1], x[2]);
    case SYNTAX_NEGATE:
        return graph_neg(g, x[0]);
    case SYNTAX_ADD:
        return graph_add(g, x[0], x[1]);
    case SYNTAX_SUBTRACT:
        return graph_sub(g, x[0], x[1]);
    case SYNTAX_MULTIPLY:
        return graph_mul(g, x[0], x[1]);
    case SYNTAX_DIVIDE:
        return graph_div(g, x[0], x[1]);
    case SYNTAX_POWER:
        return graph_pow(g, x[0], x[1]);
    case SYNTAX_LESS:
        return opposite(g, at_least(g, x[0], x[1]));
    case SYNTAX_LESS_EQUAL:
        return at_least(g, x[1], x[0]);
    case SYNTAX_GREATER:
        return opposite(g, at_least(g, x[1], x[0]));
    case SYNTAX_GREATER_EQUAL:
        return at_least(g, x[0], x[1]);
    case SYNTAX_EQUAL:
        return equal(g, x[0], x[1]);
    case SYNTAX_UNEQUAL:
        return opposite(g, equal(g, x[0], x[1]));
    default:
        return logical(g, kind, x);
    }
}
