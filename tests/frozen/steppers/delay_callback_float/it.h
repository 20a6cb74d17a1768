/* stepsmith emit delay:3 --name it --real float -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * delay:3 has order 3 and no A(alpha) angle.
 */
#ifndef IT_STEPPER_H
#define IT_STEPPER_H

/* Compile the runtime with this too. */
#ifndef SMITH_FLOAT
#define SMITH_FLOAT
#endif

#include "smith.h"

#if !defined(SMITH_RUNTIME_VERSION) || SMITH_RUNTIME_VERSION < 1
#error "it needs a newer stepsmith runtime: version 1 or later"
#elif SMITH_REAL_BITS != 24
#error "it is in single precision, but smith.h was included for another"
#endif

#include "smith_delay_callbacks.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Sets the bytes of workspace that a run needs. The options must have a history, and no
 * parameters. The limits are 4096 states and 64 past values. */
smith_status it_workspace(
    const smith_delay_equations *equations, const smith_delay_options *options, size_t *bytes);

/* Starts a run, for smith_delay_step and smith_delay_sample, which give the states and then the
 * past values. The equations are copied. The workspace may have any alignment, and is in use for
 * as long as the run is. */
smith_status it_init(
    smith_delay *run, void *workspace, size_t bytes, const smith_delay_equations *equations,
    const smith_delay_options *options);

#ifdef __cplusplus
}
#endif

#endif
