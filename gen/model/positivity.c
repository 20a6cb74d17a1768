#include "model/positivity.h"

#include <stdlib.h>

#include "base/memory.h"

/* The signs that a term may take besides zero. One that may be infinite has any sign, and a factor
 * of zero does not cancel it: x' = -x*tan(t) and x' = -x*(1/x) both take x through zero. */
typedef enum { ZERO = 0, PLUS = 1, MINUS = 2, ANY = PLUS | MINUS, INFINITE = 4 | ANY } signs;

/* The search is dropped on a model that is too deep or too densely coupled. */
enum { MAX_DEPTH = 4000, MAX_WORK = 20000000 };

typedef struct {
    const model *m;
    const bool *kept;
    size_t zeroed; /* the state that is taken to be zero */
    long pass, *seen, work;
    signs *known;
} sign_search;

static signs flipped(signs a)
{
    return (a & PLUS ? MINUS : ZERO) | (a & MINUS ? PLUS : ZERO);
}

static signs of_product(signs a, signs b)
{
    return (a & PLUS ? b : ZERO) | (a & MINUS ? flipped(b) : ZERO);
}

static signs of_leaf(const sign_search *s, const graph_node *leaf)
{
    const graph *g = &s->m->graph;
    if (leaf->op == OP_NUMBER)
        return fmpq_is_zero(leaf->value) ? ZERO : fmpq_sgn(leaf->value) > 0 ? PLUS : MINUS;
    if (leaf->op == OP_PARAMETER)
        return fmpq_sgn(graph_value(g, s->m->parameters.terms[leaf->index])) >= 0 ? PLUS : ANY;
    if (leaf->op == OP_STATE && s->kept[leaf->index])
        return (size_t)leaf->index == s->zeroed ? ZERO : PLUS;
    return leaf->op == OP_PI ? PLUS : ANY;
}

static signs of_operation(const graph *g, const graph_node *node, const signs *x)
{
    if (x[0] == INFINITE || x[1] == INFINITE || x[2] == INFINITE)
        return INFINITE;
    switch (node->op) {
    case OP_NEG:
        return flipped(x[0]);
    case OP_ADD:
        return x[0] | x[1];
    case OP_SUB:
        return x[0] | flipped(x[1]);
    case OP_MUL:
        return node->operands[0] == node->operands[1] && x[0] != ZERO ? PLUS
                                                                      : of_product(x[0], x[1]);
    case OP_DIV:
        return x[1] == ZERO || x[1] == ANY ? INFINITE : of_product(x[0], x[1]);
    case OP_SELECT:
        return x[1] | x[2];
    case OP_POW:
        if (x[0] == ZERO && fmpq_sgn(g->nodes[node->operands[1]].value) > 0)
            return ZERO;
        if (x[0] != PLUS && x[1] & MINUS)
            return INFINITE;
        return x[0] & MINUS ? ANY : PLUS;
    case OP_SQRT:
        return x[0] == ZERO ? ZERO : PLUS;
    case OP_STEP:
    case OP_EXP:
    case OP_EXPREL:
    case OP_COSH:
        return PLUS;
    case OP_TAN:
        return x[0] == ZERO ? ZERO : INFINITE;
    case OP_TANH:
    case OP_SINH:
    case OP_ATAN:
        return x[0];
    default:
        return ANY;
    }
}

static signs signs_of(sign_search *s, term a, int depth)
{
    const graph_node *node = &s->m->graph.nodes[a];
    if (s->seen[a] == s->pass)
        return s->known[a];
    if (depth > MAX_DEPTH || ++s->work > MAX_WORK)
        return INFINITE;
    signs x[3] = {ZERO, ZERO, ZERO};
    for (int k = 0; k < 3 && node->operands[k] != NO_TERM; k++)
        x[k] = signs_of(s, node->operands[k], depth + 1);
    s->seen[a] = s->pass;
    s->known[a] =
        node->operands[0] == NO_TERM ? of_leaf(s, node) : of_operation(&s->m->graph, node, x);
    return s->known[a];
}

/* Starts from all states, and drops those that fail until the rest uphold each other. */
static void find_states(positivity *found, const model *m)
{
    const size_t nodes = (size_t)m->graph.count;
    sign_search s = {.m = m,
                     .kept = found->states,
                     .seen = memory_new(nodes, sizeof(long)),
                     .known = memory_new(nodes, sizeof(signs))};
    for (; found->count < m->rates.count; found->count++)
        found->states[found->count] = true;
    for (size_t before = 0; found->count != before;) {
        before = found->count;
        for (s.zeroed = 0; s.zeroed < m->rates.count; s.zeroed++) {
            s.pass++;
            if (found->states[s.zeroed] && signs_of(&s, m->rates.terms[s.zeroed], 0) & MINUS) {
                found->states[s.zeroed] = false;
                found->count--;
            }
        }
    }
    free(s.known);
    free(s.seen);
}

/* A diagonal M that is positive leaves each state the sign of its rate. */
static bool has_diagonal_mass(const model *m)
{
    for (size_t e = 0; e < m->mass.count; e++)
        if (m->mass.rows[e] != m->mass.columns[e])
            return false;
    return m->mass.count == m->rates.count;
}

void positivity_init(positivity *found, model *m)
{
    graph *g = &m->graph;
    *found = (positivity){.states = memory_new(m->rates.count, sizeof(bool))};
    if (m->has_mass && !has_diagonal_mass(m))
        return;
    find_states(found, m);
    term *rates = memory_new(m->rates.count, sizeof *rates);
    for (size_t i = 0; i < m->rates.count; i++)
        rates[i] = found->states[i] ? m->rates.terms[i] : NO_TERM;
    bool *used = graph_reachable(&m->graph, rates, m->rates.count);
    for (term a = 0; a < m->graph.count; a++) {
        const graph_node *leaf = &m->graph.nodes[a];
        if (used[a] && leaf->op == OP_PARAMETER &&
            fmpq_sgn(graph_value(&m->graph, m->parameters.terms[leaf->index])) >= 0)
            term_list_add(&found->premises, a);
    }
    for (size_t e = 0; e < m->mass.count; e++) {
        const term is_not_positive =
            graph_call(g, OP_STEP, graph_neg(g, m->mass.terms[e]), NO_TERM);
        if (found->states[e] && is_not_positive != TERM_ZERO)
            term_list_add(&found->premises, graph_neg(g, is_not_positive));
    }
    free(used);
    free(rates);
}

void positivity_clear(positivity *found)
{
    free(found->states);
    free(found->premises.terms);
}

void model_warn_of_idle_events(model *m)
{
    const size_t nodes = (size_t)m->graph.count;
    bool *none = memory_new(m->rates.count, sizeof *none);
    sign_search s = {
        m, none, 0, 1, memory_new(nodes, sizeof(long)), 0, memory_new(nodes, sizeof(signs))};
    for (const model_event *event = m->events; event < m->events + m->event_count; event++) {
        const signs needed = event->direction > 0 ? MINUS : event->direction < 0 ? PLUS : ANY;
        if ((signs_of(&s, event->condition, 0) & needed) == 0)
            warn_at(&m->warnings, event->at,
                    "this event can never act, since its condition is never %s zero; write it as a "
                    "difference, such as x - 10",
                    needed == PLUS ? "above" : "below");
    }
    free(s.known);
    free(s.seen);
    free(none);
}
