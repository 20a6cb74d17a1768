/* SuiteSparse's KLU, by Davis and Palamadai Natarajan, as a smith_linear in double precision. Link
 * smith_klu.c and -lklu; on Debian, compile with -I/usr/include/suitesparse. */
#ifndef SMITH_KLU_H
#define SMITH_KLU_H

#include "smith_linear.h"

#define smith_klu_init SMITH_TYPED(smith_klu_init)
#define smith_klu_free SMITH_TYPED(smith_klu_free)

#ifdef __cplusplus
extern "C" {
#endif

/* Sparse LU with pivoting, in an order of its own. Unlike the core's solvers it allocates, and
 * gives SMITH_SMALL_WORKSPACE when it cannot. */
smith_status smith_klu_init(smith_linear *linear, const smith_pattern *pattern, size_t slots);

/* For a solver whose init succeeded. */
void smith_klu_free(smith_linear *linear);

#ifdef __cplusplus
}
#endif

#endif
