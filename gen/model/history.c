#include "model/history.h"

#include <stdlib.h>

#include "base/memory.h"
#include "model/evaluate.h"
#include "model/jacobian.h"
#include "model/lagged.h"

term history_at(model *m, size_t state, term time)
{
    term value = m->histories[state] != NO_TERM ? m->histories[state] : TERM_ZERO;
    graph_replace(&m->graph, &value, 1, TERM_TIME, time);
    return value;
}

/* Sums and products of waves and polynomials hide nothing from an error estimate. */
static bool *find_rough(const graph *g)
{
    bool *is_rough = memory_new((size_t)g->count, sizeof *is_rough);
    for (term a = 0; a < g->count; a++) {
        const graph_node *node = &g->nodes[a];
        const operation op = node->op;
        is_rough[a] = node->uses_time && op >= OP_DIV && op != OP_SIN && op != OP_COS &&
                      (op != OP_DIV || g->nodes[node->operands[1]].uses_time);
        for (int k = 0; k < 3 && node->operands[k] != NO_TERM; k++)
            is_rough[a] |= is_rough[node->operands[k]];
    }
    return is_rough;
}

/* Once a history is over its argument stands still, and so sets off no more switches. */
void history_expose(model *m)
{
    graph *g = &m->graph;
    bool *is_rough = find_rough(g);
    term *by = memory_new(m->lagged_count + 1, sizeof *by);
    for (size_t i = 0; i < m->lagged_count; i++) {
        const lagged_value past = m->lagged[i];
        by[i] = NO_TERM;
        if (past.kernel != NO_TERM || m->histories[past.state] == NO_TERM ||
            !is_rough[m->histories[past.state]])
            continue;
        const term start = graph_leaf(g, OP_LAGGED, (int)m->lagged_count);
        const term time = graph_sub(g, TERM_TIME, past.lag);
        const term is_over = graph_call(g, OP_STEP, graph_sub(g, time, start), NO_TERM);
        const term given = history_at(m, past.state, graph_select(g, is_over, start, time));
        by[i] = graph_select(g, is_over, graph_leaf(g, OP_LAGGED, (int)i), given);
    }
    lagged_replace(g, m->rates.terms, m->rates.count, by, m->lagged_count);
    free(by);
    free(is_rough);
}

/* Flags the equations that give the rate of one state alone, and clears that state's may_jump. */
static bool *find_plain_equations(bool *may_jump, const model *m)
{
    const size_t n = m->rates.count;
    bool *is_plain = memory_new(n, sizeof *is_plain);
    size_t *in_row = memory_new(2 * n, sizeof *in_row), *in_column = in_row + n;
    for (size_t e = 0; e < m->mass.count; e++) {
        in_row[m->mass.rows[e]]++;
        in_column[m->mass.columns[e]]++;
    }
    for (size_t i = 0; i < n; i++) {
        is_plain[i] = !m->has_mass;
        may_jump[i] = m->has_mass;
    }
    for (size_t e = 0; e < m->mass.count; e++) {
        if (in_row[m->mass.rows[e]] == 1 && in_column[m->mass.columns[e]] == 1) {
            is_plain[m->mass.rows[e]] = true;
            may_jump[m->mass.columns[e]] = false;
        }
    }
    free(in_row);
    return is_plain;
}

static void note_use(history_facts *facts, const model *m, term_list roots, past_use use)
{
    bool *is_read = lagged_read_by(m, roots.terms, roots.count);
    for (size_t i = 0; i < m->lagged_count; i++)
        facts->uses[i] = is_read[i] ? use : facts->uses[i];
    free(is_read);
    free(roots.terms);
}

static int find_nesting(const model *m)
{
    const graph *g = &m->graph;
    int *depths = memory_new((size_t)g->count, sizeof *depths), deepest = 0;
    /* A rewritten lag may stand after its leaf, so one pass need not settle the depths. */
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (term a = 0; a < g->count; a++) {
            const graph_node *node = &g->nodes[a];
            const bool is_past = node->op == OP_LAGGED && (size_t)node->index < m->lagged_count;
            int depth = is_past ? 1 + depths[m->lagged[node->index].lag] : 0;
            for (int k = 0; k < 3 && node->operands[k] != NO_TERM; k++)
                depth = FLINT_MAX(depth, depths[node->operands[k]]);
            has_changed |= depth != depths[a];
            depths[a] = depth;
        }
    }
    for (size_t i = 0; i < m->lagged_count; i++)
        deepest = FLINT_MAX(deepest, depths[m->lagged[i].lag]);
    free(depths);
    return deepest;
}

void history_facts_init(history_facts *facts, model *m)
{
    *facts = (history_facts){.uses = memory_new(m->lagged_count, sizeof(past_use)),
                             .may_jump = memory_new(m->rates.count, sizeof(bool)),
                             .nesting = find_nesting(m)};
    bool *is_plain = find_plain_equations(facts->may_jump, m);
    term_list rates = {0}, constraints = {0};
    for (size_t i = 0; i < m->rates.count; i++)
        term_list_add(is_plain[i] ? &rates : &constraints, m->rates.terms[i]);
    for (size_t e = 0; e < m->event_count; e++)
        term_list_add(&rates, m->events[e].condition);
    note_use(facts, m, rates, PAST_IN_RATES);
    note_use(facts, m, constraints, PAST_IN_CONSTRAINTS);
    bool *is_counted = memory_new((size_t)m->graph.count, sizeof *is_counted);
    for (size_t i = 0; i < m->lagged_count; i++) {
        if (facts->uses[i] != PAST_ONLY_SHOWN && !is_counted[m->lagged[i].lag]) {
            is_counted[m->lagged[i].lag] = true;
            facts->lag_count++;
        }
    }
    free(is_counted);
    free(is_plain);
}

void history_facts_clear(history_facts *facts)
{
    free(facts->uses);
    free(facts->may_jump);
}

/* The weight is mostly zero, and then the slope is not computed, and may be infinite. */
static term weighted(model *m, size_t group, size_t index, term slope)
{
    graph *g = &m->graph;
    const term weight = graph_leaf(g, OP_LAGGED, (int)(group * m->lagged_count + 1 + index));
    return graph_select(g, weight, graph_mul(g, weight, slope), TERM_ZERO);
}

/* By the chain rule, from the columns of the past values. */
bool history_jacobian(sparse_terms *matrix, model *m, fault *why)
{
    graph *g = &m->graph;
    const size_t n = m->rates.count, count = m->lagged_count;
    term *by = memory_new(count, sizeof *by);
    for (size_t i = 0; i < count; i++)
        by[i] = m->lagged[i].lag;
    sparse_terms of_lags = {0}, all = {0};
    *matrix = (sparse_terms){0};
    const bool ok = jacobian_init(&of_lags, g, by, count, why) &&
                    jacobian_with_past(&all, g, m->rates.terms, n, why);
    term *row = memory_new(n, sizeof *row);
    for (size_t e = 0; ok && e < all.count;) {
        const size_t i = all.rows[e];
        for (; e < all.count && all.rows[e] == i; e++) {
            const size_t j = all.columns[e] - n;
            if (all.columns[e] < n)
                row[all.columns[e]] = all.terms[e];
            if (all.columns[e] < n || j >= count)
                continue;
            term *own = &row[m->lagged[j].state];
            *own = graph_add(g, *own, weighted(m, HISTORY_WEIGHTS, j, all.terms[e]));
            for (size_t k = 0; k < of_lags.count; k++) {
                if (of_lags.rows[k] != j)
                    continue;
                const term by_lag = weighted(m, HISTORY_LAG_SLOPES, j, all.terms[e]);
                own = &row[of_lags.columns[k]];
                *own = graph_add(g, *own, graph_mul(g, by_lag, of_lags.terms[k]));
            }
        }
        for (size_t column = 0; column < n; column++) {
            if (row[column] != TERM_ZERO)
                sparse_terms_add(matrix, i, column, row[column]);
            row[column] = TERM_ZERO;
        }
    }
    sparse_terms_clear(&of_lags);
    sparse_terms_clear(&all);
    free(row);
    free(by);
    return ok;
}
