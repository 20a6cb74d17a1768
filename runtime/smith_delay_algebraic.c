/* The algebraic unknowns at a new point: by simple iteration where that contracts, and otherwise by
 * Newton's method. */
#include "smith_delay_work.h"
#include "smith_lu.h"
#include "smith_newton.h"

/* A correction this small, relative to the states, may be rounding; it then gets only a few tries.
 */
enum { TRIES_IN_NOISE = 4 };
#define NOISE (256 * SMITH_EPSILON)

/* row += factor N z */
static void shift(const smith_delay_system *system, smith_real *row, smith_real factor,
                  const smith_real *z)
{
    const smith_delay_pattern *at = &system->null_pattern;
    for (size_t e = 0; e < at->count; e++)
        row[at->rows[e]] += factor * system->null_entries[e] * z[at->columns[e]];
}

/* Whether each part of N z is at most this fraction of some state that it moves. */
static bool is_small(const smith_delay_work *w, const smith_real *z, const smith_real *row,
                     smith_real fraction)
{
    const smith_delay_pattern *at = &w->system->null_pattern;
    for (size_t e = 0; e < at->count;) {
        const size_t column = at->columns[e];
        bool small = false;
        for (; e < at->count && at->columns[e] == column; e++)
            small |=
                fabs(w->system->null_entries[e] * z[column]) <= fraction * fabs(row[at->rows[e]]);
        if (!small)
            return false;
    }
    return true;
}

static void substitute(const smith_delay_work *w, smith_real *x)
{
    smith_lu_solve(w->matrix, w->pivots, w->system->constraints, x);
}

int smith_delay_linearise(const smith_delay_work *w, smith_real t, smith_real s,
                          const smith_real *row, smith_real *contraction)
{
    const smith_delay_system *system = w->system;
    const size_t n = system->constraints;
    smith_delay_call(w, system->correction_jacobian, t, s, row, w->correction_entries);
    *contraction = 0;
    for (size_t column = 0; column < n; column++) {
        for (size_t i = 0; i < n; i++)
            w->update[i] = i == column ? 1 : 0;
        smith_delay_multiply(w->spare, system->states, &system->null_pattern, system->null_entries,
                             w->update);
        smith_delay_multiply(w->correction, n, &system->correction_pattern, w->correction_entries,
                             w->spare);
        smith_real sum = 0;
        for (size_t i = 0; i < n; i++) {
            w->matrix[i * n + column] = w->correction[i];
            sum += fabs(w->correction[i] + w->update[i]);
        }
        *contraction = smith_larger(*contraction, sum);
    }
    return smith_lu_factor(w->matrix, w->pivots, n);
}

void smith_delay_project(const smith_delay_work *w, smith_real *change)
{
    const smith_delay_system *system = w->system;
    smith_delay_multiply(w->update, system->constraints, &system->correction_pattern,
                         w->correction_entries, change);
    substitute(w, w->update);
    shift(system, change, -1, w->update);
}

/* Sets z to the correction at the row, and returns its size. */
static smith_real correct(smith_delay *run, smith_real t, smith_real s, const smith_real *row,
                          smith_real *z)
{
    const smith_delay_work *w = run->work;
    run->statistics.evaluations++;
    smith_delay_call(w, w->system->correction, t, s, row, z);
    return smith_delay_norm(z, w->system->constraints);
}

typedef struct {
    smith_delay *run;
    smith_real t, s;
    const smith_real *row;
} descent;

/* Leaves the trial in `spare`, and measures the Newton update there. */
static smith_status try_part(void *context, smith_real part, smith_real *left)
{
    const descent *from = context;
    const smith_delay_work *w = from->run->work;
    smith_delay_copy(w->spare, from->row, w->width);
    shift(w->system, w->spare, -part, w->update);
    correct(from->run, from->t, from->s, w->spare, w->correction);
    substitute(w, w->correction);
    *left = smith_delay_norm(w->correction, w->system->constraints);
    return SMITH_OK;
}

/* From a neighbouring point, a determinant that changes sign means that the solution has met a
 * fold, and that any root beyond it lies on another branch. */
smith_status smith_delay_newton(smith_delay *run, smith_real t, smith_real s, smith_real *row,
                                bool from_afar)
{
    const smith_delay_work *w = run->work;
    for (int k = 0, first_sign = 0; k < SMITH_DAMPED_ITERATIONS; k++) {
        smith_real contraction = 0;
        const int sign = smith_delay_linearise(w, t, s, row, &contraction);
        run->statistics.jacobians++;
        run->statistics.factorisations++;
        run->statistics.iterations++;
        if (!isfinite(correct(run, t, s, row, w->update)))
            return SMITH_NOT_FINITE;
        first_sign = k == 0 || from_afar ? sign : first_sign;
        if (sign == 0 || sign != first_sign)
            return SMITH_SINGULAR;
        substitute(w, w->update);
        if (is_small(w, w->update, row, sqrt(SMITH_EPSILON) / 64)) {
            shift(w->system, row, -1, w->update);
            return SMITH_OK;
        }
        const smith_real size = smith_delay_norm(w->update, w->system->constraints);
        const bool in_noise = size <= NOISE * (1 + smith_delay_norm(row, w->width));
        if (smith_line_search(try_part, &(descent){run, t, s, row}, size,
                              in_noise ? TRIES_IN_NOISE : SMITH_DAMPED_TRIES) != SMITH_OK)
            return in_noise ? SMITH_OK : SMITH_NO_CONVERGENCE;
        smith_delay_copy(row, w->spare, w->system->states);
    }
    return SMITH_NO_CONVERGENCE;
}

/* False if it does not contract. A fixed count is checked by one correction more, left unused. */
static bool iterate(smith_delay *run, smith_real t, smith_real s, smith_real *row)
{
    smith_delay_work *w = run->work;
    const bool is_counted = w->iterations > 0;
    smith_real allowed = (smith_real)INFINITY;
    for (long k = 0; is_counted || k < 2L * SMITH_REAL_BITS; k++) {
        const smith_real size = correct(run, t, s, row, w->correction);
        if (!(size < allowed)) {
            const smith_real scale = smith_delay_norm(row, w->width);
            const bool has_contracted = k > 1;
            w->uses_newton = !(size <= sqrt(SMITH_EPSILON) * scale);
            return (has_contracted && size <= 8 * SMITH_EPSILON * scale) ||
                   is_small(w, w->correction, row, NOISE);
        }
        if (is_counted && k == w->iterations)
            return true;
        run->statistics.iterations++;
        shift(w->system, row, 1, w->correction);
        if (is_small(w, w->correction, row, 2 * SMITH_EPSILON))
            return true;
        allowed = is_counted ? size : size / 2;
    }
    return false;
}

smith_status smith_delay_settle(smith_delay *run, smith_real t, smith_real s, smith_real *row)
{
    const smith_delay_work *w = run->work;
    if (w->system->constraints == 0)
        return SMITH_OK;
    if (!w->uses_newton) {
        smith_delay_copy(w->guess, row, w->system->states);
        if (iterate(run, t, s, row))
            return SMITH_OK;
        smith_delay_copy(row, w->guess, w->system->states);
    }
    return smith_delay_newton(run, t, s, row, false);
}
