/* LU with partial pivoting, for a small real matrix stored by rows. Private to the runtime. The
 * pivots' rows are kept as reals, so that any spare vector can hold them. */
#ifndef SMITH_LU_H
#define SMITH_LU_H

#include "smith_math.h"
#include "smith_types.h"

/* Returns the sign of the determinant, or 0 if the matrix is singular. */
static inline int smith_lu_factor(smith_real *a, smith_real *pivots, size_t n)
{
    /* A pivot within so many roundings of the terms that cancelled in it counts as zero. */
    enum { CANCELLED = 16 };
    int sign = 1;
    for (size_t k = 0; k < n; k++) {
        size_t best = k;
        for (size_t i = k + 1; i < n; i++)
            best = fabs(a[i * n + k]) > fabs(a[best * n + k]) ? i : best;
        pivots[k] = (smith_real)best;
        for (size_t j = 0; j < n; j++) {
            const smith_real kept = a[k * n + j];
            a[k * n + j] = a[best * n + j];
            a[best * n + j] = kept;
        }
        const smith_real pivot = a[k * n + k];
        smith_real subtracted = 0;
        for (size_t j = 0; j < k; j++)
            subtracted += fabs(a[k * n + j] * a[j * n + k]);
        if (!isfinite(pivot) || !(fabs(pivot) > CANCELLED * SMITH_EPSILON * subtracted))
            return 0;
        sign = (pivot < 0) != (best != k) ? -sign : sign;
        for (size_t i = k + 1; i < n; i++) {
            const smith_real factor = a[i * n + k] /= pivot;
            for (size_t j = k + 1; factor != 0 && j < n; j++)
                a[i * n + j] -= factor * a[k * n + j];
        }
    }
    return sign;
}

/* Turns a right side into the solution. */
static inline void smith_lu_solve(const smith_real *lu, const smith_real *pivots, size_t n,
                                  smith_real *x)
{
    for (size_t i = 0; i < n; i++) {
        smith_real sum = x[(size_t)pivots[i]];
        x[(size_t)pivots[i]] = x[i];
        for (size_t j = 0; j < i; j++)
            sum -= lu[i * n + j] * x[j];
        x[i] = sum;
    }
    for (size_t i = n; i-- > 0;) {
        for (size_t j = i + 1; j < n; j++)
            x[i] -= lu[i * n + j] * x[j];
        x[i] /= lu[i * n + i];
    }
}

#endif
