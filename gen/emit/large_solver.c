#include "emit/large_solver.h"

#include <stdlib.h>

#include "emit/ordering.h"

/* The runtime has fast code for bands this narrow. A factorisation serves some solves. */
enum { NARROW = 4, SOLVES = 8 };

static large_solver band_in_order(const large_matrix *matrix, size_t *permutation)
{
    large_solver band = {.permutation = permutation};
    for (size_t row = 0; row < matrix->size; row++) {
        for (size_t e = matrix->starts[row]; e < matrix->starts[row + 1]; e++) {
            const size_t i = permutation != NULL ? permutation[row] : row;
            const size_t j =
                permutation != NULL ? permutation[matrix->columns[e]] : matrix->columns[e];
            band.lower = FLINT_MAX(band.lower, i > j ? i - j : 0);
            band.upper = FLINT_MAX(band.upper, j > i ? j - i : 0);
        }
    }
    const size_t width = FLINT_MIN(2 * band.lower + band.upper + 1, matrix->size + 1);
    band.entries = matrix->size * FLINT_MAX(width, 2 * NARROW + 1);
    return band;
}

static double band_work(const large_matrix *matrix, large_solver band)
{
    const double lower = (double)band.lower, upper = (double)band.upper;
    const double n = (double)matrix->size, corner = FLINT_MIN(lower, upper);
    return (n - 2 * corner / 3) * lower * upper + SOLVES * (n - corner / 2) * (lower + upper + 1);
}

static large_solver best_band(const large_matrix *matrix, const neighbours *near)
{
    const large_solver own = band_in_order(matrix, NULL);
    const large_solver reordered = band_in_order(matrix, order_for_band(near));
    if (band_work(matrix, reordered) < band_work(matrix, own))
        return reordered;
    free(reordered.permutation);
    return own;
}

/* The band pivots, and so wins unless it takes several times the work, or with `needs_pivoting`
 * both that and long. */
static void try_sparse(large_solver *solver, const large_matrix *matrix, const neighbours *near,
                       bool needs_pivoting)
{
    static const double BRIEF = 3e7;
    size_t *permutation = order_for_fill(near, LARGE_MAX_FACTOR_ENTRIES / 2);
    if (permutation == NULL)
        return;
    const elimination_cost cost = order_cost(near, permutation);
    const double work = cost.updates + SOLVES * (double)(2 * cost.fill + matrix->size);
    const double rival = band_work(matrix, *solver);
    const bool wins = solver->entries > LARGE_MAX_FACTOR_ENTRIES ||
                      (needs_pivoting ? rival > 4 * work && rival > BRIEF : rival > 1.5 * work);
    free(wins ? solver->permutation : permutation);
    if (wins)
        *solver = (large_solver){.is_sparse = true,
                                 .permutation = permutation,
                                 .fill = cost.fill,
                                 .entries = 2 * cost.fill + matrix->size};
}

bool large_solver_choose(large_solver *solver, const large_matrix *matrix, bool needs_pivoting,
                         fault *why)
{
    neighbours near;
    neighbours_init(&near, matrix->size, matrix->starts, matrix->columns);
    *solver = best_band(matrix, &near);
    if (FLINT_MAX(solver->lower, solver->upper) > NARROW)
        try_sparse(solver, matrix, &near, needs_pivoting);
    neighbours_clear(&near);
    return solver->entries <= LARGE_MAX_FACTOR_ENTRIES ||
           FAIL(why,
                "the factors of this model's Jacobian are past the limit of %d entries; rkc needs "
                "none, and `emit --large` takes an iterative solver",
                LARGE_MAX_FACTOR_ENTRIES);
}
