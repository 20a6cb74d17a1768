m4_dnl NAME_batch.h
m4_dnl   T_name, T_NAME
#ifndef T_NAME«»_BATCH_H
#define T_NAME«»_BATCH_H

#include "T_name.h"
#include "smith_batch.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The bytes of workspace for that many threads, or 0 if that would overflow. */
size_t T_name«»_batch_workspace_size(int threads);

/* Solves every instance, and returns the status of the first that failed, or SMITH_OK. The options
 * may not have events; the model's own are acted on. */
smith_status T_name«»_solve_batch(
    const smith_batch *batch, const smith_options *options, void *workspace, size_t bytes);

/* The same with plain arguments, like T_name«»_integrate. Each array holds one instance after
 * another, and `parameters` and `h` may be NULL. The workspace is that for so many threads. */
int T_name«»_integrate_batch(
    void *workspace, int threads, size_t count, const smith_real *parameters, smith_real t,
    smith_real t_end, smith_real *y, smith_real rtol, smith_real atol, smith_real *h,
    smith_status *statuses);

#ifdef __cplusplus
}
#endif

#endif
