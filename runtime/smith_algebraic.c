/* Row operations L bring M to echelon form. A row of L M that vanishes is the constraint
 * (L f)_i = 0, and in Newton's matrix the same row of L J takes its place. */
#include "smith_algebraic.h"

#include <string.h>

#include "smith_math.h"

/* From a poor guess, Newton descends an exponential by one unit at a time. */
enum { MAX_ITERATIONS = 1000, MAX_HALVINGS = 64 };

typedef struct {
    const smith_algebraic *system;
    size_t n;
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
        w->scale[k] = fabs(pivot_row[column]) <= 64 * SMITH_EPSILON * w->change[k] ? 1 : 0;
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

/* Gaussian elimination, with the right side and then the solution in x. */
static bool solve_dense(smith_real *a, smith_real *x, size_t n)
{
    for (size_t k = 0; k < n; k++) {
        const size_t best = k + largest_at(a + k * n + k, n, n - k);
        for (size_t j = k; j <= n; j++) {
            smith_real *own = j < n ? &a[k * n + j] : &x[k];
            smith_real *other = j < n ? &a[best * n + j] : &x[best];
            const smith_real kept = *own;
            *own = *other;
            *other = kept;
        }
        if (!(fabs(a[k * n + k]) > 0))
            return false;
        for (size_t i = k + 1; i < n; i++) {
            const smith_real factor = -a[i * n + k] / a[k * n + k];
            add_multiple(a + i * n + k, factor, a + k * n + k, n - k);
            x[i] += factor * x[k];
        }
    }
    for (size_t i = n; i-- > 0;) {
        for (size_t j = i + 1; j < n; j++)
            x[i] -= a[i * n + j] * x[j];
        x[i] /= a[i * n + i];
    }
    return true;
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
    return solve_dense(w->newton, x, n);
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

/* Takes as much of the correction as brings the constraints nearer; false if none does. */
static bool move(const start_work *w, smith_real *y, smith_status *status)
{
    const smith_real before = violation(w);
    smith_real part = 2;
    for (int halvings = 0; before > 0 && halvings < MAX_HALVINGS; halvings++) {
        part /= 2;
        for (size_t i = 0; i < w->n; i++)
            w->trial[i] = y[i] + part * w->change[i];
        const smith_status found = evaluate(w, w->trial, NULL);
        if (found == SMITH_STOPPED) {
            *status = found;
            return false;
        }
        if (found == SMITH_OK && violation(w) < (1 - part / 4) * before) {
            memcpy(y, w->trial, w->n * sizeof *y);
            return true;
        }
    }
    return false;
}

static bool is_settled(const start_work *w, const smith_real *y, smith_real relative,
                       smith_real least)
{
    for (size_t i = 0; i < w->n; i++)
        if (!(fabs(w->change[i]) <= relative * smith_larger(fabs(y[i]), least)))
            return false;
    return true;
}

static smith_status iterate(const start_work *w, smith_real *y)
{
    for (int count = 0; count < MAX_ITERATIONS; count++) {
        smith_status status = evaluate(w, y, w->jacobian);
        if (status != SMITH_OK)
            return status;
        if (!solve_linearised(w, w->change, false))
            return count == 0 ? SMITH_HIGH_INDEX : SMITH_INCONSISTENT;
        if (is_settled(w, y, 4 * SMITH_EPSILON, 0))
            return SMITH_OK;
        if (move(w, y, &status))
            continue;
        /* What is left is rounding if it is that small beside the largest state. */
        if (!is_settled(w, y, sqrt(SMITH_EPSILON), fabs(y[largest_at(y, 1, w->n)]) + SMITH_EPSILON))
            return status == SMITH_OK ? SMITH_INCONSISTENT : status;
        return status == SMITH_OK ? evaluate(w, y, NULL) : status;
    }
    return SMITH_INCONSISTENT;
}

smith_status smith_make_consistent(const smith_algebraic *system, smith_real *y, smith_real *slope)
{
    const size_t n = system->size;
    smith_real *m = system->matrices, *v = system->vectors;
    const start_work w = {system,        n, m,     m + n * n, m + 2 * n * n,
                          m + 3 * n * n, v, v + n, v + 2 * n, v + 3 * n};
    reduce_mass(&w);
    memcpy(slope, y, n * sizeof *y); /* until it succeeds, the iteration works on this copy */
    const smith_status status = iterate(&w, slope);
    if (status != SMITH_OK)
        return status;
    memcpy(y, slope, n * sizeof *y);
    return solve_linearised(&w, slope, true) ? SMITH_OK : SMITH_HIGH_INDEX;
}
