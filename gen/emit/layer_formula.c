#include "emit/layer_formula.h"

#include <stdlib.h>

#include "base/memory.h"
#include "scheme/layer_polynomials.h"

/* A constant factor is kept aside, so that a sum costs one multiplication at most, and
 * expressions that differ by a factor are shared. */
typedef struct {
    term factor, value;
} scaled;

static const scaled NOTHING = {TERM_ZERO, TERM_ZERO};

static scaled plain(term value)
{
    return (scaled){TERM_ONE, value};
}

static scaled times(graph *g, scaled a, scaled b)
{
    const term factor = graph_mul(g, a.factor, b.factor);
    return (scaled){factor, graph_mul(g, a.value, b.value)};
}

static scaled constant(graph *g, const fmpq_t value)
{
    return (scaled){graph_number(g, value), TERM_ONE};
}

static scaled plus(graph *g, scaled a, scaled b)
{
    if (a.factor == TERM_ZERO || b.factor == TERM_ZERO)
        return a.factor == TERM_ZERO ? b : a;
    const term ratio = graph_div(g, b.factor, a.factor);
    return (scaled){a.factor, graph_add(g, a.value, graph_mul(g, ratio, b.value))};
}

static scaled power_of_e(graph *g, slong power)
{
    return plain(graph_pow(g, TERM_TIME, graph_fraction(g, power, 1)));
}

/* A weighted sum of the values. Differences from the last value keep it exact where all are equal,
 * whatever the size of the weights. */
static scaled weighed(graph *g, const fmpq_mat_t weights, slong row, operation leaf)
{
    const int last = (int)fmpq_mat_ncols(weights) - 1;
    const term right = graph_leaf(g, leaf, last);
    term total = TERM_ZERO;
    for (int i = 0; i <= last; i++)
        total = graph_add(g, total, graph_number(g, fmpq_mat_entry(weights, row, i)));
    scaled sum = {total, right};
    for (int i = 0; i < last; i++) {
        const term weight = graph_number(g, fmpq_mat_entry(weights, row, i));
        sum = plus(g, sum, (scaled){weight, graph_sub(g, graph_leaf(g, leaf, i), right)});
    }
    return sum;
}

/* The moment times e^spare, plus the sum over j of the coefficient of s^j times e^j w[j]. */
static scaled convolved(graph *g, const layer_scheme *layer, operation leaf, slong k,
                        const scaled *w)
{
    const slong spare = layer->terms - 1 - k;
    const scaled moment = weighed(g, layer->moments, k, leaf);
    scaled sum = times(g, moment, power_of_e(g, spare));
    for (slong j = 0; j < spare && j < layer->points; j++) {
        const scaled coefficient = weighed(g, layer->coefficients, j, leaf);
        sum = plus(g, sum, times(g, times(g, coefficient, power_of_e(g, j)), w[j]));
    }
    return sum;
}

/* As in layer_construct. */
static void by_recurrence(scaled *outputs, graph *g, const layer_scheme *layer)
{
    scaled w[LAYER_MAX_TERMS + 1] = {{0}};
    for (slong k = layer->terms - 1; k > 0; k--) {
        const scaled sum = convolved(g, layer, OP_STATE, k, w + k + 1);
        w[k] = times(g, sum, constant(g, &(fmpq){1, k}));
    }
    outputs[FORMULA_EXCESS] = convolved(g, layer, OP_STATE, 0, w + 1);
    outputs[FORMULA_SOURCE] = convolved(g, layer, OP_PARAMETER, 0, w + 1);
}

/* Powers of each z, each g, and e. */
enum { FIRST_G = LAYER_MAX_POINTS, POWER_OF_E = 2 * LAYER_MAX_POINTS, VARIABLES };

typedef struct {
    const fmpq *coefficient;
    slong powers[VARIABLES];
} monomial;

/* The variable that is in most terms, or -1. */
static int commonest(const monomial *terms, size_t count)
{
    int best = -1;
    size_t most = 0;
    for (int v = 0; v < VARIABLES; v++) {
        size_t uses = 0;
        for (size_t i = 0; i < count; i++)
            uses += terms[i].powers[v] > 0;
        if (uses > most)
            best = v, most = uses;
    }
    return best;
}

/* Horner's rule in several variables, greedily. It consumes the terms. */
static scaled nest(graph *g, monomial *terms, size_t count)
{
    const int v = commonest(terms, count);
    if (v < 0)
        return count == 0 ? NOTHING : constant(g, terms->coefficient);
    size_t inside = 0;
    for (size_t i = 0; i < count; i++) {
        if (terms[i].powers[v] == 0)
            continue;
        terms[i].powers[v]--;
        const monomial moved = terms[i];
        terms[i] = terms[inside];
        terms[inside++] = moved;
    }
    const term variable = v == POWER_OF_E
                              ? TERM_TIME
                              : graph_leaf(g, v < FIRST_G ? OP_STATE : OP_PARAMETER, v % FIRST_G);
    const scaled product = times(g, nest(g, terms, inside), plain(variable));
    return plus(g, product, nest(g, terms + inside, count - inside));
}

/* Leaves out the constant term. */
static scaled nest_sum(graph *g, const layer_sum *sum, slong degree)
{
    monomial *terms = memory_new((size_t)sum->count, sizeof *terms);
    size_t count = 0;
    for (const layer_term *own = sum->terms; own < sum->terms + sum->count; own++) {
        monomial next = {.coefficient = own->coefficient, .powers[POWER_OF_E] = degree};
        for (slong v = 0; v < sum->variables; v++) {
            next.powers[v] = own->powers[v];
            next.powers[FIRST_G + v] = own->last == v;
            next.powers[POWER_OF_E] -= own->powers[v] + (own->last == v);
        }
        if (next.powers[POWER_OF_E] < degree)
            terms[count++] = next;
    }
    const scaled result = nest(g, terms, count);
    free(terms);
    return result;
}

static void by_nesting(scaled *outputs, graph *g, const layer_scheme *layer)
{
    layer_sum numerator, denominator;
    layer_expand(&numerator, &denominator, layer);
    outputs[FORMULA_EXCESS] = nest_sum(g, &denominator, layer->terms);
    outputs[FORMULA_SOURCE] = nest_sum(g, &numerator, layer->terms);
    layer_sum_clear(&numerator);
    layer_sum_clear(&denominator);
}

static void count_operations(layer_formula *formula)
{
    const graph *g = &formula->graph;
    bool *needed = graph_reachable(g, formula->outputs, FORMULA_OUTPUTS);
    for (term a = 0; a < g->count; a++) {
        formula->additions += needed[a] && (g->nodes[a].op == OP_ADD || g->nodes[a].op == OP_SUB);
        formula->multiplications += needed[a] && g->nodes[a].op == OP_MUL;
    }
    free(needed);
}

void layer_formula_init(layer_formula *formula, const layer_scheme *layer, formula_kind kind)
{
    *formula = (layer_formula){.kind = kind};
    graph *g = &formula->graph;
    graph_init(g);
    scaled outputs[FORMULA_OUTPUTS] = {[FORMULA_ONE] = power_of_e(g, layer->terms)};
    (kind == FORMULA_RECURRENCE ? by_recurrence : by_nesting)(outputs, g, layer);
    term common = outputs[FORMULA_EXCESS].factor;
    if (fmpq_sgn(graph_value(g, common)) < 0)
        common = graph_neg(g, common);
    for (int i = 0; i < FORMULA_OUTPUTS; i++)
        formula->outputs[i] =
            graph_mul(g, graph_div(g, outputs[i].factor, common), outputs[i].value);
    count_operations(formula);
}

void layer_formula_init_cheapest(layer_formula *formula, const layer_scheme *layer)
{
    layer_formula nested;
    layer_formula_init(formula, layer, FORMULA_RECURRENCE);
    layer_formula_init(&nested, layer, FORMULA_NESTED);
    if (nested.additions + nested.multiplications < formula->additions + formula->multiplications) {
        layer_formula_clear(formula);
        *formula = nested;
    } else {
        layer_formula_clear(&nested);
    }
}

void layer_formula_clear(layer_formula *formula)
{
    graph_clear(&formula->graph);
}
