#include "model/linear_form.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "model/evaluate.h"
#include "model/jacobian.h"

static int combined_degree(operation op, const int *operands)
{
    const int larger = FLINT_MAX(operands[0], operands[1]);
    if (op == OP_NEG || op == OP_ADD || op == OP_SUB)
        return larger;
    if (op == OP_MUL)
        return FLINT_MIN(operands[0] + operands[1], LINEAR_FORM_ANY_DEGREE);
    if (op == OP_DIV && operands[1] == 0)
        return operands[0];
    if (op == OP_SELECT && operands[0] == 0)
        return FLINT_MAX(operands[1], operands[2]);
    return larger == 0 ? 0 : LINEAR_FORM_ANY_DEGREE;
}

/* Each node's degree, as it is written, in the state or in t. A switch in t is constant between
 * restarts. Caller frees. */
static int *degrees_in(const graph *g, operation variable)
{
    int *degrees = memory_new((size_t)g->count, sizeof *degrees);
    for (term a = 0; a < g->count; a++) {
        const graph_node *node = &g->nodes[a];
        int operands[3] = {0, 0, 0};
        for (int k = 0; k < 3 && node->operands[k] != NO_TERM; k++)
            operands[k] = degrees[node->operands[k]];
        if (variable == OP_STATE || node->moves)
            degrees[a] = node->op == variable ? 1 : combined_degree(node->op, operands);
    }
    return degrees;
}

/* What first makes the term not linear in the state, or NULL. Caller frees. */
static char *nonlinearity(const graph *g, term rate)
{
    int *degrees = degrees_in(g, OP_STATE);
    bool *needed = graph_reachable(g, &rate, 1);
    char *cause = NULL;
    for (term a = 0; cause == NULL && a <= rate; a++) {
        const operation op = g->nodes[a].op;
        if (!needed[a] || degrees[a] <= 1)
            continue;
        if (op == OP_MUL || op == OP_DIV)
            cause = string_copy(op == OP_MUL ? "is multiplied by itself" : "is in a divisor");
        else if (op == OP_STEP || op == OP_FLOOR || op == OP_POW)
            cause = string_copy(op == OP_POW ? "is in a power" : "is in a switching function");
        else
            cause = string_printf("is inside %s()", operation_name(op));
    }
    free(needed);
    free(degrees);
    return cause;
}

/* The last equation, which in a system is one too many. */
static position equation_at(const model *m)
{
    return m->equations_at[m->rates.count - 1];
}

static bool is_scalar_and_linear(const model *m, const char *user, fault *why)
{
    if (m->rates.count != 1)
        return FAIL_AT(why, equation_at(m),
                       "%s is for one equation eps*u' = f - a*u, but the model has %zu", user,
                       m->rates.count);
    char *cause = nonlinearity(&m->graph, m->rates.terms[0]);
    const bool linear =
        cause == NULL ||
        FAIL_AT(why, equation_at(m), "%s needs an equation that is linear in %s, but here it %s",
                user, m->rates.names[0], cause);
    free(cause);
    return linear;
}

bool linear_form_init(linear_form *form, model *m, const char *user, fault *why)
{
    graph *g = &m->graph;
    sparse_terms slope = {0};
    const bool ok =
        is_scalar_and_linear(m, user, why) && jacobian_init(&slope, g, m->rates.terms, 1, why);
    if (ok) {
        form->eps = !m->has_mass ? TERM_ONE : m->mass.count > 0 ? m->mass.terms[0] : TERM_ZERO;
        form->a = slope.count > 0 ? graph_neg(g, slope.terms[0]) : TERM_ZERO;
        form->f = m->rates.terms[0];
        const term state = graph_leaf(g, OP_STATE, 0);
        term *replacement = graph_no_replacements(g);
        replacement[state] = TERM_ZERO;
        graph_substitute(g, &form->f, 1, replacement);
        free(replacement);
        int *degrees = degrees_in(g, OP_TIME);
        form->degree = FLINT_MAX(degrees[form->a], degrees[form->f]);
        free(degrees);
    }
    sparse_terms_clear(&slope);
    return ok;
}
