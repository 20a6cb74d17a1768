#include "kpp/intrinsics.h"

#include <strings.h>

#include "base/memory.h"
#include "model/builtins.h"

typedef enum {
    REAL_RESULT, /* of the model language's function of that name */
    SAME_RESULT, /* likewise, but an integer from integers */
    FOLDED,      /* likewise, over any number of arguments */
    POWER,
    TO_REAL,
    TO_INTEGER, /* towards zero */
    TO_NEAREST,
    REMAINDER, /* with the sign of the dividend */
    MODULUS    /* with that of the divisor */
} intrinsic_kind;

struct intrinsic {
    const char *name, *builtin;
    intrinsic_kind kind;
};

static const intrinsic INTRINSICS[] = {
    {"exp", "exp", REAL_RESULT},
    {"log", "log", REAL_RESULT},
    {"alog", "log", REAL_RESULT},
    {"log10", "log10", REAL_RESULT},
    {"alog10", "log10", REAL_RESULT},
    {"sqrt", "sqrt", REAL_RESULT},
    {"sin", "sin", REAL_RESULT},
    {"cos", "cos", REAL_RESULT},
    {"tan", "tan", REAL_RESULT},
    {"asin", "asin", REAL_RESULT},
    {"acos", "acos", REAL_RESULT},
    {"atan", "atan", REAL_RESULT},
    {"atan2", "atan2", REAL_RESULT},
    {"sinh", "sinh", REAL_RESULT},
    {"cosh", "cosh", REAL_RESULT},
    {"tanh", "tanh", REAL_RESULT},
    {"erf", "erf", REAL_RESULT},
    {"abs", "abs", SAME_RESULT},
    {"fabs", "abs", REAL_RESULT},
    {"floor", "flr", TO_INTEGER},
    {"min", "min", FOLDED},
    {"max", "max", FOLDED},
    {"dmin1", "min", FOLDED},
    {"dmax1", "max", FOLDED},
    {"amin1", "min", FOLDED},
    {"amax1", "max", FOLDED},
    {"fmin", "min", FOLDED},
    {"fmax", "max", FOLDED},
    {"pow", NULL, POWER},
    {"real", NULL, TO_REAL},
    {"dble", NULL, TO_REAL},
    {"float", NULL, TO_REAL},
    {"int", NULL, TO_INTEGER},
    {"nint", NULL, TO_NEAREST},
    {"mod", NULL, REMAINDER},
    {"fmod", NULL, REMAINDER},
    {"modulo", NULL, MODULUS},
};

/* Fortran's names for double precision put a D in front. */
const intrinsic *intrinsic_find(const char *name)
{
    for (const intrinsic *known = INTRINSICS; known < INTRINSICS + COUNT_OF(INTRINSICS); known++)
        if (strcasecmp(name, known->name) == 0 ||
            ((*name == 'd' || *name == 'D') && strcasecmp(name + 1, known->name) == 0))
            return known;
    return NULL;
}

bool intrinsic_takes_kind(const intrinsic *function)
{
    return function->kind >= TO_REAL && function->kind <= TO_NEAREST;
}

static term apply_builtin(graph *g, const intrinsic *function, const code_value *x, size_t count)
{
    const builtin *known = builtin_find(function->builtin);
    if (function->kind == FOLDED ? count < 2 : count != builtin_arity(known))
        return NO_TERM;
    term pair[2] = {x[0].term, x[count > 1].term};
    pair[0] = builtin_apply(g, known, pair);
    for (size_t i = 2; i < count; i++) {
        pair[1] = x[i].term;
        pair[0] = builtin_apply(g, known, pair);
    }
    return pair[0];
}

static term nearest(graph *g, term x)
{
    const term half = graph_select(g, graph_call(g, OP_STEP, x, NO_TERM), graph_fraction(g, 1, 2),
                                   graph_fraction(g, -1, 2));
    return truncated(g, graph_add(g, x, half));
}

static term apply(graph *g, const intrinsic *function, const code_value *x, size_t count)
{
    if (function->builtin != NULL)
        return apply_builtin(g, function, x, count);
    if (count != (intrinsic_takes_kind(function) ? 1 : 2))
        return NO_TERM;
    if (function->kind == POWER)
        return graph_pow(g, x[0].term, x[1].term);
    if (function->kind == TO_REAL)
        return x[0].term;
    if (count == 1)
        return function->kind == TO_INTEGER ? truncated(g, x[0].term) : nearest(g, x[0].term);
    const term quotient = graph_div(g, x[0].term, x[1].term);
    const term turns = function->kind == REMAINDER ? truncated(g, quotient)
                                                   : graph_call(g, OP_FLOOR, quotient, NO_TERM);
    return graph_sub(g, x[0].term, graph_mul(g, turns, x[1].term));
}

code_value intrinsic_apply(graph *g, const intrinsic *function, const code_value *x, size_t count)
{
    const intrinsic_kind kind = function->kind;
    bool is_integer = kind != REAL_RESULT && kind != POWER && kind != TO_REAL;
    for (size_t i = 0; kind != TO_INTEGER && kind != TO_NEAREST && i < count; i++)
        is_integer &= x[i].is_integer;
    return (code_value){count > 0 ? apply(g, function, x, count) : NO_TERM, is_integer, NULL};
}

code_value code_operate(graph *g, char symbol, code_value a, code_value b, bool *is_inexact)
{
    term (*const operate)(graph *, term, term) = symbol == '+'   ? graph_add
                                                 : symbol == '-' ? graph_sub
                                                 : symbol == '*' ? graph_mul
                                                 : symbol == '/' ? graph_div
                                                                 : graph_pow;
    const term exact = operate(g, a.term, b.term);
    const bool is_integer = a.is_integer && b.is_integer;
    const term result =
        is_integer && (symbol == '/' || symbol == '^') ? truncated(g, exact) : exact;
    *is_inexact = result != exact && graph_value(g, exact) != NULL;
    return (code_value){result, is_integer, NULL};
}
