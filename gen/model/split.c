#include "model/split.h"

#include <stdlib.h>

#include "base/memory.h"
#include "model/evaluate.h"
#include "model/generic.h"
#include "model/mass.h"
#include "model/summands.h"

/* Puts the model's own values in place of its parameters. */
static void fix_parameters(model *m, term *terms, size_t count)
{
    graph *g = &m->graph;
    term *replacement = graph_no_replacements(g);
    for (term a = 0; a < g->count; a++)
        if (g->nodes[a].op == OP_PARAMETER)
            replacement[a] = m->parameters.terms[g->nodes[a].index];
    graph_substitute(g, terms, count, replacement);
    free(replacement);
}

static term *fixed_copy(model *m, const term *terms, size_t count)
{
    term *copy = memory_new(count + 1, sizeof *copy);
    for (size_t i = 0; i < count; i++)
        copy[i] = terms[i];
    fix_parameters(m, copy, count);
    return copy;
}

term *split_own_rates(model *m)
{
    return fixed_copy(m, m->rates.terms, m->rates.count);
}

/* The one term of which these entries of M are rational multiples, or NO_TERM. Sets the factors. */
static term common_factor(model *m, term *factors, size_t first, size_t end)
{
    term common = NO_TERM;
    for (size_t e = first; e < end; e++) {
        summands sum;
        summands_init(&sum, &m->graph, m->mass.terms[e]);
        const term atom = sum.count == 1 ? sum.items->atom : m->mass.terms[e];
        factors[e] = sum.count == 1 ? graph_number(&m->graph, sum.items->factor) : TERM_ONE;
        summands_clear(&sum);
        if (e > first && atom != common)
            return NO_TERM;
        common = atom;
    }
    return common;
}

/* c x' - c y' = F becomes c0 x' - c0 y' = (c0 / c) F, so that c may be irrational, or change. */
static void rescale_row(model_split *split, model *m, term *factors, size_t first, size_t end)
{
    graph *g = &m->graph;
    const term common = common_factor(m, factors, first, end);
    term own = common;
    if (common == NO_TERM || common == TERM_ONE)
        return;
    fix_parameters(m, &own, 1);
    double *values = model_estimate(m, NULL, 0, NULL);
    const bool vanishes = values[own] == 0;
    free(values);
    if (vanishes)
        return;
    const bool may_change = own != common;
    if (graph_value(g, own) == NULL) {
        own = TERM_ONE;
        split->is_rescaled = true;
    }
    for (size_t e = first; e < end; e++)
        m->mass.terms[e] = graph_mul(g, factors[e], own);
    term *rate = &m->rates.terms[m->mass.rows[first]];
    *rate = graph_mul(g, graph_div(g, own, common), *rate);
    if (!may_change)
        return;
    const term not_below = graph_call(g, OP_STEP, common, NO_TERM);
    const term not_above = graph_call(g, OP_STEP, graph_neg(g, common), NO_TERM);
    *APPEND(split->premises, split->premise_count) = graph_mul(g, not_below, not_above);
}

static void rescale_rows(model_split *split, model *m)
{
    term *factors = memory_new(m->mass.count + 1, sizeof *factors);
    for (size_t first = 0, end = 0; first < m->mass.count; first = end) {
        while (end < m->mass.count && m->mass.rows[end] == m->mass.rows[first])
            end++;
        rescale_row(split, m, factors, first, end);
    }
    free(factors);
}

/* False if an entry is irrational. */
static bool read_mass(fmpq_mat_t a, model_split *split, model *m)
{
    term *own = fixed_copy(m, m->mass.terms, m->mass.count);
    bool rational = true;
    for (size_t e = 0; e < m->mass.count; e++)
        rational &= graph_value(&m->graph, own[e]) != NULL;
    for (size_t e = 0; rational && e < m->mass.count; e++) {
        fmpq_set(fmpq_mat_entry(a, (slong)m->mass.rows[e], (slong)m->mass.columns[e]),
                 graph_value(&m->graph, own[e]));
        if (own[e] != m->mass.terms[e])
            *APPEND(split->premises, split->premise_count) = m->mass.terms[e];
    }
    free(own);
    return rational;
}

static bool find_a(fmpq_mat_t a, model_split *split, model *m, fault *why)
{
    rescale_rows(split, m);
    if (m->has_mass && read_mass(a, split, m))
        return true;
    split->is_rescaled |= m->has_mass;
    fmpq_mat_one(a);
    return mass_divide(m, "a delay scheme", why) ||
           FAIL_AT(why, m->mass_at,
                   "a singular mass matrix is split in exact arithmetic, so the coefficients of "
                   "the derivatives in each equation must be rational multiples of one number");
}

/* Returns whether the present state enters in no other way. */
static bool read_linear_part(fmpq_mat_t b, const graph *g, const term *rates)
{
    bool is_linear = true;
    for (slong i = 0; i < fmpq_mat_nrows(b); i++) {
        summands sum;
        summands_init(&sum, g, rates[i]);
        for (const summand *item = sum.items; item != NULL && item < sum.items + sum.count;
             item++) {
            const graph_node *node = &g->nodes[item->atom];
            if (node->op == OP_STATE)
                fmpq_neg(fmpq_mat_entry(b, i, node->index), item->factor);
            else if (node->op != OP_LAGGED && node->uses_state)
                is_linear = false;
        }
        summands_clear(&sum);
    }
    return is_linear;
}

static bool refuse_pencil(const model *m, slong index, bool is_linear, fault *why)
{
    const char *where = m->parameters.count > 0 ? " at the model's own parameters" : "";
    if (index == PENCIL_SINGULAR)
        return FAIL_AT(why, m->mass_at,
                       "the pencil lambda A + B0 is singular%s%s: its determinant is 0 for every "
                       "lambda, so the equations do not determine every present value",
                       where, is_linear ? "" : ", even with the slopes of the other terms");
    return FAIL_AT(why, m->mass_at,
                   "the pencil lambda A + B0 has index %ld%s%s, and an index above 1 is not "
                   "supported: the algebraic equations must fix the present values of their "
                   "unknowns; differentiate those that do not",
                   index, where, is_linear ? "" : " with the slopes of the other terms");
}

/* The linear part does not fix the algebraic unknowns, but the whole right side may. */
static bool complete(model_split *split, model *m, const term *rates, bool is_linear, fault *why)
{
    pencil *p = &split->pencil;
    fmpq_mat_t b;
    fmpq_mat_init(b, p->size, p->size);
    bool ok = generic_jacobian(b, &m->graph, rates, why);
    if (ok) {
        fmpq_mat_neg(b, b);
        const slong index = pencil_index(p, b);
        ok = index == 1 || refuse_pencil(m, index, is_linear, why);
    }
    if (ok)
        pencil_complete(p);
    split->is_completed = ok;
    fmpq_mat_clear(b);
    return ok;
}

bool split_init(model_split *split, model *m, fault *why)
{
    const slong n = (slong)m->rates.count;
    *split = (model_split){0};
    if (n > SPLIT_MAX_STATES)
        return FAIL_AT(why, m->mass_at, "the exact split is limited to %d states, and this has %ld",
                       SPLIT_MAX_STATES, n);
    fmpq_mat_t a;
    fmpq_mat_init(a, n, n);
    bool ok = split->has_pencil = find_a(a, split, m, why);
    if (ok) {
        pencil_init(&split->pencil, a);
        term *rates = split_own_rates(m);
        const bool is_linear = read_linear_part(split->pencil.matrix[PENCIL_B], &m->graph, rates);
        ok = pencil_split(&split->pencil) || complete(split, m, rates, is_linear, why);
        free(rates);
    }
    fmpq_mat_clear(a);
    return ok;
}

void split_clear(model_split *split)
{
    if (split->has_pencil)
        pencil_clear(&split->pencil);
    free(split->premises);
}
