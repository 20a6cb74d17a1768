/* stepsmith emit radau:4 --model kinetics.ode --name kinetics --batch -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * radau:4 has order 7 and is A-stable (alpha = 90 degrees).
 */
#ifndef KINETICS_BATCH_H
#define KINETICS_BATCH_H

#include "kinetics.h"
#include "smith_batch.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The bytes of workspace for that many threads, or 0 if that would overflow. */
size_t kinetics_batch_workspace_size(int threads);

/* Solves every instance, and returns the status of the first that failed, or SMITH_OK. The options
 * may not have events; the model's own are acted on. */
smith_status kinetics_solve_batch(
    const smith_batch *batch, const smith_options *options, void *workspace, size_t bytes);

#ifdef __cplusplus
}
#endif

#endif
