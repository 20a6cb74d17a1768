/* Consistent starts for M y' = f(t, y), where M may be singular. For emitted code. */
#ifndef SMITH_ALGEBRAIC_H
#define SMITH_ALGEBRAIC_H

#include "smith_types.h"

#define smith_make_consistent SMITH_TYPED(smith_make_consistent)

typedef struct {
    size_t size;
    /* Sets f at y, and unless `jacobian` is NULL the entries of df/dy, which arrives zeroed. */
    smith_status (*evaluate)(void *context, const smith_real *y, smith_real *f,
                             smith_real *jacobian);
    void *context;
    smith_real *matrices; /* four of them, row by row; the first holds M, and all are overwritten */
    smith_real *vectors;  /* four of them */
} smith_algebraic;

/* Moves y, keeping M y, until the algebraic equations hold; a failure leaves it as it was. Sets a
 * slope with M slope = f that keeps to those equations where they do not depend on t. */
smith_status smith_make_consistent(const smith_algebraic *system, smith_real *y, smith_real *slope);

#endif
