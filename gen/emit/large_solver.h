/* Chooses the runtime's linear solver for a pattern, and its order of elimination. */
#ifndef EMIT_LARGE_SOLVER_H
#define EMIT_LARGE_SOLVER_H

#include "emit/large_matrix.h"

enum { LARGE_MAX_FACTOR_ENTRIES = 100000000 };

typedef struct {
    bool is_sparse;
    size_t *permutation; /* NULL for the model's own order; the caller frees it */
    size_t lower, upper; /* of a band */
    size_t fill;         /* of a sparse L */
    size_t entries;      /* a bound on those that one slot stores */
} large_solver;

/* `needs_pivoting` if a shorter step need not mend a bad pivot. */
bool large_solver_choose(large_solver *solver, const large_matrix *matrix, bool needs_pivoting,
                         fault *why);

#endif
