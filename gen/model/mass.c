#include "model/mass.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "model/evaluate.h"

/* An entry of M, with the value at the model's parameters that guides the pivots. */
typedef struct {
    term symbolic;
    double value, size; /* `size` is what the value would be without cancellation */
} cell;

static bool choose_pivot(cell *cells, term *f, size_t n, size_t k)
{
    static const double CANCELLED = 1e-12;
    size_t best = n;
    for (size_t i = k; i < n; i++)
        if (fabs(cells[i * n + k].value) > CANCELLED * cells[i * n + k].size &&
            (best == n || fabs(cells[i * n + k].value) > 2 * fabs(cells[best * n + k].value)))
            best = i;
    if (best == n)
        return false;
    for (size_t j = 0; j < n; j++) {
        const cell kept = cells[k * n + j];
        cells[k * n + j] = cells[best * n + j];
        cells[best * n + j] = kept;
    }
    const term kept = f[k];
    f[k] = f[best];
    f[best] = kept;
    return true;
}

static bool eliminate(graph *g, cell *cells, term *f, size_t n)
{
    for (size_t k = 0; k < n; k++) {
        if (!choose_pivot(cells, f, n, k))
            return false;
        const cell *pivot = &cells[k * n];
        for (size_t i = k + 1; i < n; i++) {
            cell *row = &cells[i * n];
            if (row[k].symbolic == TERM_ZERO)
                continue;
            const term factor = graph_div(g, row[k].symbolic, pivot[k].symbolic);
            const double ratio = row[k].value / pivot[k].value;
            for (size_t j = k + 1; j < n && g->count <= GRAPH_MAX_NODES; j++)
                row[j] =
                    (cell){graph_sub(g, row[j].symbolic, graph_mul(g, factor, pivot[j].symbolic)),
                           row[j].value - ratio * pivot[j].value,
                           row[j].size + fabs(ratio) * pivot[j].size};
            f[i] = graph_sub(g, f[i], graph_mul(g, factor, f[k]));
        }
    }
    for (size_t i = n; i-- > 0;) {
        for (size_t j = i + 1; j < n; j++)
            f[i] = graph_sub(g, f[i], graph_mul(g, cells[i * n + j].symbolic, f[j]));
        f[i] = graph_div(g, f[i], cells[i * n + i].symbolic);
    }
    return true;
}

static bool divide_coupled(model *m, const double *values)
{
    const size_t n = m->rates.count;
    cell *cells = memory_new(n * n, sizeof *cells);
    for (size_t e = 0; e < m->mass.count; e++) {
        const term entry = m->mass.terms[e];
        cells[m->mass.rows[e] * n + m->mass.columns[e]] =
            (cell){entry, values[entry], fabs(values[entry])};
    }
    const bool regular = eliminate(&m->graph, cells, m->rates.terms, n);
    free(cells);
    return regular;
}

static bool divide_diagonal(model *m, const double *values)
{
    bool regular = m->mass.count == m->rates.count;
    for (size_t i = 0; regular && i < m->mass.count; i++) {
        regular = values[m->mass.terms[i]] != 0;
        m->rates.terms[i] = graph_div(&m->graph, m->rates.terms[i], m->mass.terms[i]);
    }
    return regular;
}

bool mass_divide(model *m, const char *user, fault *why)
{
    if (!m->has_mass)
        return true;
    bool coupled = false;
    for (size_t e = 0; e < m->mass.count; e++)
        coupled |= m->mass.rows[e] != m->mass.columns[e];
    if (coupled && m->rates.count > MASS_MAX_COUPLED)
        return FAIL_AT(why, m->mass_at,
                       "for %s, a mass matrix that is not diagonal is limited to %d states", user,
                       MASS_MAX_COUPLED);
    double *values = model_estimate(m, NULL, 0, NULL);
    const bool regular = coupled ? divide_coupled(m, values) : divide_diagonal(m, values);
    free(values);
    sparse_terms_clear(&m->mass);
    m->has_mass = false;
    if (m->graph.count > GRAPH_MAX_NODES)
        return FAIL_AT(why, m->mass_at,
                       "for %s, inverting this mass matrix is past the limit of %d operations",
                       user, GRAPH_MAX_NODES);
    return regular || FAIL_AT(why, m->mass_at,
                              "%s cannot take algebraic equations or a singular mass matrix", user);
}
