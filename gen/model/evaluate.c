#include "model/evaluate.h"

#include <math.h>
#include <stdlib.h>

#include "base/decimal.h"
#include "base/memory.h"

term *graph_no_replacements(const graph *g)
{
    term *replacement = memory_new((size_t)g->count, sizeof *replacement);
    for (term a = 0; a < g->count; a++)
        replacement[a] = NO_TERM;
    return replacement;
}

term graph_rebuild(graph *g, operation op, const term *x)
{
    static term (*const BINARY[OP_COUNT])(graph *, term, term) = {[OP_ADD] = graph_add,
                                                                  [OP_SUB] = graph_sub,
                                                                  [OP_MUL] = graph_mul,
                                                                  [OP_DIV] = graph_div,
                                                                  [OP_POW] = graph_pow};
    if (op == OP_NEG)
        return graph_neg(g, x[0]);
    if (op == OP_SELECT)
        return graph_select(g, x[0], x[1], x[2]);
    return BINARY[op] != NULL ? BINARY[op](g, x[0], x[1]) : graph_call(g, op, x[0], x[1]);
}

void graph_substitute(graph *g, term *terms, size_t count, const term *replacement)
{
    const term nodes = g->count;
    bool *needed = graph_reachable(g, terms, count);
    term *image = memory_new((size_t)nodes, sizeof *image);
    for (term a = 0; a < nodes; a++) {
        image[a] = replacement[a] != NO_TERM ? replacement[a] : a;
        if (!needed[a] || replacement[a] != NO_TERM || g->nodes[a].operands[0] == NO_TERM)
            continue;
        term operands[3];
        for (int k = 0; k < 3; k++)
            operands[k] =
                g->nodes[a].operands[k] != NO_TERM ? image[g->nodes[a].operands[k]] : NO_TERM;
        image[a] = graph_rebuild(g, g->nodes[a].op, operands);
        if (g->nodes[image[a]].label == NULL)
            g->nodes[image[a]].label = g->nodes[a].label;
    }
    for (size_t i = 0; i < count; i++)
        terms[i] = terms[i] != NO_TERM ? image[terms[i]] : NO_TERM;
    free(image);
    free(needed);
}

void graph_replace(graph *g, term *terms, size_t count, term leaf, term by)
{
    term *replacement = graph_no_replacements(g);
    replacement[leaf] = by;
    graph_substitute(g, terms, count, replacement);
    free(replacement);
}

static double operate(operation op, const double *x)
{
    static double (*const UNARY[OP_COUNT])(double) = {
        [OP_FLOOR] = floor, [OP_SQRT] = sqrt,   [OP_CBRT] = cbrt, [OP_EXP] = exp,
        [OP_LOG] = log,     [OP_LOG10] = log10, [OP_SIN] = sin,   [OP_COS] = cos,
        [OP_TAN] = tan,     [OP_ASIN] = asin,   [OP_ACOS] = acos, [OP_ATAN] = atan,
        [OP_SINH] = sinh,   [OP_COSH] = cosh,   [OP_TANH] = tanh, [OP_ERF] = erf};
    if (op >= OP_NEG && op <= OP_SELECT)
        return (double[]){-x[0],
                          x[0] + x[1],
                          x[0] - x[1],
                          x[0] * x[1],
                          x[0] / x[1],
                          x[0] >= 0,
                          x[0] != 0 ? x[1] : x[2]}[op - OP_NEG];
    if ((op == OP_EXPREL || op == OP_SINC) && x[1] == 0)
        return x[0] == 0 ? 1 : (op == OP_EXPREL ? expm1(x[0]) : sin(x[0])) / x[0];
    if (op == OP_POW || op == OP_ATAN2)
        return op == OP_POW ? pow(x[0], x[1]) : atan2(x[0], x[1]);
    return UNARY[op] != NULL ? UNARY[op](x[0]) : NAN;
}

double *model_estimate(const model *m, const double *parameters, double t, const double *y)
{
    const graph *g = &m->graph;
    double *values = memory_new((size_t)g->count, sizeof *values);
    for (term a = 0; a < g->count; a++) {
        const graph_node *own = &g->nodes[a];
        double x[3] = {0, 0, 0};
        for (int k = 0; k < 3 && own->operands[k] != NO_TERM; k++)
            x[k] = values[own->operands[k]];
        if (own->op == OP_NUMBER)
            values[a] = rational_to_double(own->value);
        else if (own->op == OP_PI || own->op == OP_TIME)
            values[a] = own->op == OP_PI ? M_PI : t;
        else if (own->op == OP_STATE)
            values[a] = y != NULL ? y[own->index] : NAN;
        else if (own->op == OP_PARAMETER && parameters != NULL)
            values[a] = parameters[own->index];
        else if (own->op == OP_PARAMETER)
            values[a] = rational_to_double(graph_value(g, m->parameters.terms[own->index]));
        else
            values[a] = operate(own->op, x);
    }
    return values;
}
