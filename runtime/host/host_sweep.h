/* `solve --sweep`. Each swept value A, counted from 0, has these arguments. The last varies
 * fastest.
 *
 *     sweep-label.A                       its column's name
 *     sweep-state.A or sweep-parameter.A  its index
 *     sweep-from.A, sweep-to.A, sweep-count.A, and sweep-log.A for equal ratios
 */
#ifndef HOST_SWEEP_H
#define HOST_SWEEP_H

#include "host_run.h"
#include "smith_batch.h"

/* The model's extras. */
typedef struct {
    size_t (*workspace_size)(int threads);
    smith_status (*solve)(const smith_batch *batch, const smith_options *options, void *workspace,
                          size_t bytes);
} host_batch;

int host_solve_sweep(host_run *run);

#endif
