#include "ode/equations.h"

static bool is_equation(const resolver *r, const statement *s)
{
    return s->kind == STATEMENT_RATE || s->kind == STATEMENT_EQUATION ||
           (s->kind == STATEMENT_PARAMETER && symbols_find(&r->symbols, s->name, NULL)->is_state);
}

bool equations_count(resolver *r)
{
    const statement_list *list = r->statements;
    const statement *repeated = NULL, *last = list->items;
    size_t equations = 0;
    for (const statement *s = list->items; s < list->items + list->count; s++) {
        equations += is_equation(r, s);
        if (s->kind == STATEMENT_EQUATION || s->kind == STATEMENT_UNKNOWN)
            last = s;
        if (s->kind == STATEMENT_RATE && repeated == NULL &&
            symbols_find(&r->symbols, s->name, NULL)->source != s)
            repeated = s;
    }
    const size_t states = r->model->rates.count;
    if (equations > states && repeated != NULL)
        return FAIL_AT(r->why, repeated->at, "'%s' is already defined on line %d", repeated->name,
                       symbols_find(&r->symbols, repeated->name, NULL)->source->at.line);
    return equations == states ||
           FAIL_AT(r->why, last->at, "the model has %zu equation%s for %zu unknown%s; %s",
                   equations, plural((long)equations), states, plural((long)states),
                   equations > states ? "name each algebraic unknown in a line solve y=guess"
                                      : "an algebraic equation is written 0 = ...");
}

static bool add_coefficient(resolver *r, const char *name, position at, term coefficient)
{
    model *m = r->model;
    const int state = resolve_state(r, name, at);
    if (state < 0)
        return false;
    if (m->graph.nodes[coefficient].uses_state || m->graph.nodes[coefficient].uses_time)
        return FAIL_AT(r->why, at,
                       "the coefficient of %s' must be constant; divide the equation by it", name);
    for (size_t e = m->mass.count; e-- > 0 && m->mass.rows[e] == r->equations;) {
        if (m->mass.columns[e] == (size_t)state) {
            m->mass.terms[e] = graph_add(&m->graph, m->mass.terms[e], coefficient);
            return true;
        }
    }
    sparse_terms_add(&m->mass, r->equations, (size_t)state, coefficient);
    return true;
}

/* Takes factor * tree on the left side: derivatives go into M, and the rest to the right. */
static bool collect(resolver *r, term *right, const syntax *tree, term factor)
{
    graph *g = &r->model->graph;
    const syntax *x = tree->operands;
    if (tree->kind == SYNTAX_DERIVATIVE)
        return add_coefficient(r, tree->name, tree->at, factor);
    if (!tree->has_derivative) {
        const term value = resolve_expression(r, tree);
        if (value != NO_TERM)
            *right = graph_sub(g, *right, graph_mul(g, factor, value));
        return value != NO_TERM;
    }
    if (tree->kind == SYNTAX_NEGATE)
        return collect(r, right, x, graph_neg(g, factor));
    if (tree->kind == SYNTAX_ADD || tree->kind == SYNTAX_SUBTRACT)
        return collect(r, right, x, factor) &&
               collect(r, right, x + 1, tree->kind == SYNTAX_ADD ? factor : graph_neg(g, factor));
    const bool divides = tree->kind == SYNTAX_DIVIDE;
    if ((!divides && tree->kind != SYNTAX_MULTIPLY) ||
        (x[1].has_derivative && (divides || x[0].has_derivative)))
        return FAIL_AT(r->why, tree->at, "the left side must be linear in the derivatives");
    const term value = resolve_expression(r, x + x[0].has_derivative);
    if (divides && value == TERM_ZERO)
        return FAIL_AT(r->why, tree->at, "division by zero");
    return value != NO_TERM &&
           collect(r, right, x + x[1].has_derivative,
                   divides ? graph_div(g, factor, value) : graph_mul(g, factor, value));
}

bool equation_add(resolver *r, const statement *s, term right)
{
    model *m = r->model;
    const bool plain = s->name != NULL;
    if (!plain && m->mass_at.line == 0)
        m->mass_at = s->at;
    const bool ok = plain ? add_coefficient(r, s->name, s->at, TERM_ONE)
                          : collect(r, &right, s->left, TERM_ONE);
    m->equations_at[r->equations] = s->at;
    m->rates.terms[r->equations++] = right;
    return ok;
}

void equations_finish(model *m)
{
    sparse_terms kept = {0};
    for (size_t e = 0; e < m->mass.count; e++) {
        if (m->mass.terms[e] == TERM_ZERO)
            continue;
        sparse_terms_add(&kept, m->mass.rows[e], m->mass.columns[e], m->mass.terms[e]);
        m->has_mass |= m->mass.rows[e] != m->mass.columns[e] || m->mass.terms[e] != TERM_ONE;
    }
    m->has_mass |= kept.count != m->rates.count;
    sparse_terms_clear(&m->mass);
    if (m->has_mass)
        m->mass = kept;
    else
        sparse_terms_clear(&kept);
}
