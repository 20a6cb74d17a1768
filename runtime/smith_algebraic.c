/* Row operations L bring M to echelon form. A row of L M that vanishes is the constraint
 * (L f)_i = 0, and in Newton's matrix the same row of L J takes its place. */
#include "smith_algebraic.h"

#include <string.h>

#include "smith_lu.h"
#include "smith_newton.h"

/* A row of M that elimination leaves within so many roundings of its first size is zero. */
enum { CANCELLED = 64 };

typedef struct {
    const smith_algebraic *system;
    size_t n;
    smith_real *y;
    smith_real *reduced, *operations, *jacobian, *newton;
    smith_real *f, *change, *trial, *scale; /* `scale` is 0 in a row that is no constraint */
} start_work;

static size_t largest_at(const smith_real *x, size_t stride, size_t count)
{
    size_t best = 0;
    for (size_t j = 1; j < count; j++)
        if (fabs(x[j * stride]) > fabs(x[best * stride]))
            best = j;
    return best;
}

static void add_multiple(smith_real *row, smith_real factor, const smith_real *other, size_t n)
{
    for (size_t j = 0; factor != 0 && j < n; j++)
        row[j] += factor * other[j];
}

static void reduce_mass(const start_work *w)
{
    const size_t n = w->n;
    memset(w->operations, 0, n * n * sizeof *w->operations);
    for (size_t i = 0; i < n; i++) {
        w->operations[i * n + i] = 1;
        w->change[i] = fabs(w->reduced[i * n + largest_at(w->reduced + i * n, 1, n)]);
    }
    for (size_t k = 0; k < n; k++) {
        const smith_real *pivot_row = w->reduced + k * n;
        const size_t column = largest_at(pivot_row, 1, n);
        w->scale[k] = fabs(pivot_row[column]) <= CANCELLED * SMITH_EPSILON * w->change[k] ? 1 : 0;
        for (size_t i = k + 1; w->scale[k] == 0 && i < n; i++) {
            const smith_real factor = -w->reduced[i * n + column] / pivot_row[column];
            add_multiple(w->reduced + i * n, factor, pivot_row, n);
            add_multiple(w->operations + i * n, factor, w->operations + k * n, n);
            w->reduced[i * n + column] = 0;
        }
    }
}

static smith_real operated(const start_work *w, size_t i)
{
    smith_real sum = 0;
    for (size_t j = 0; j <= i; j++)
        sum += w->operations[i * w->n + j] * w->f[j];
    return sum;
}

/* Solves for Newton's correction, or for the slope. Rows are scaled to a largest entry of 1. */
static bool solve_linearised(const start_work *w, smith_real *x, bool for_slope)
{
    const size_t n = w->n;
    memset(w->newton, 0, n * n * sizeof *w->newton);
    for (size_t i = 0; i < n; i++) {
        smith_real *row = w->newton + i * n;
        const bool constrains = w->scale[i] != 0;
        add_multiple(row, constrains ? 0 : 1, w->reduced + i * n, n);
        for (size_t j = 0; constrains && j <= i; j++)
            add_multiple(row, -w->operations[i * n + j], w->jacobian + j * n, n);
        const smith_real size = fabs(row[largest_at(row, 1, n)]);
        if (size == 0)
            return false;
        for (size_t j = 0; j < n; j++)
            row[j] /= size;
        w->scale[i] = constrains ? size : 0;
        x[i] = constrains != for_slope ? operated(w, i) / size : 0;
    }
    smith_real *pivots = w->trial;
    if (smith_lu_factor(w->newton, pivots, n) == 0)
        return false;
    smith_lu_solve(w->newton, pivots, n, x);
    return true;
}

static smith_status evaluate(const start_work *w, const smith_real *y, smith_real *jacobian)
{
    if (jacobian != NULL)
        memset(jacobian, 0, w->n * w->n * sizeof *jacobian);
    smith_status status = w->system->evaluate(w->system->context, y, w->f, jacobian);
    for (size_t e = 0; jacobian != NULL && e < w->n * w->n; e++)
        jacobian[e] = isfinite(jacobian[e]) ? jacobian[e] : 0;
    for (size_t i = 0; status == SMITH_OK && i < w->n; i++)
        status = isfinite(w->f[i]) ? SMITH_OK : SMITH_NOT_FINITE;
    return status;
}

static smith_real violation(const start_work *w)
{
    smith_real sum = 0;
    for (size_t i = 0; i < w->n; i++)
        sum += w->scale[i] != 0 ? fabs(operated(w, i)) / w->scale[i] : 0;
    return sum;
}

static smith_status try_part(void *work, smith_real part, smith_real *left)
{
    const start_work *w = work;
    for (size_t i = 0; i < w->n; i++)
        w->trial[i] = w->y[i] + part * w->change[i];
    const smith_status status = evaluate(w, w->trial, NULL);
    *left = violation(w);
    return status;
}

static smith_status iterate(start_work *w)
{
    for (int count = 0; count < SMITH_DAMPED_ITERATIONS; count++) {
        smith_status status = evaluate(w, w->y, w->jacobian);
        if (status != SMITH_OK)
            return status;
        if (!solve_linearised(w, w->change, false))
            return count == 0 ? SMITH_HIGH_INDEX : SMITH_INCONSISTENT;
        if (smith_is_settled(w->change, w->y, w->n, SMITH_SETTLED, 0))
            return SMITH_OK;
        const smith_real before = violation(w);
        status = smith_line_search(try_part, w, before, SMITH_DAMPED_TRIES);
        /* Equations that barely fix an unknown leave it uncertain, though they hold to rounding. */
        const smith_real largest = fabs(w->y[largest_at(w->y, 1, w->n)]);
        if (status == SMITH_INCONSISTENT && (before <= CANCELLED * SMITH_EPSILON * largest ||
                                             smith_is_rounding(w->change, w->y, w->n, largest)))
            return evaluate(w, w->y, NULL);
        if (status != SMITH_OK)
            return status;
        memcpy(w->y, w->trial, w->n * sizeof *w->y);
    }
    return SMITH_INCONSISTENT;
}

smith_status smith_make_consistent(const smith_algebraic *system, smith_real *y, smith_real *slope)
{
    const size_t n = system->size;
    smith_real *m = system->matrices, *v = system->vectors;
    /* Until it succeeds, the iteration works on a copy of y in the place of the slope. */
    start_work w = {.system = system,
                    .n = n,
                    .y = memcpy(slope, y, n * sizeof *y),
                    .reduced = m,
                    .operations = m + n * n,
                    .jacobian = m + 2 * n * n,
                    .newton = m + 3 * n * n,
                    .f = v,
                    .change = v + n,
                    .trial = v + 2 * n,
                    .scale = v + 3 * n};
    reduce_mass(&w);
    const smith_status status = iterate(&w);
    if (status != SMITH_OK)
        return status;
    memcpy(y, w.y, n * sizeof *y);
    return solve_linearised(&w, slope, true) ? SMITH_OK : SMITH_HIGH_INDEX;
}
