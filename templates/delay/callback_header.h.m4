m4_dnl The header of a delay stepper that callbacks drive.
m4_dnl   T_name, T_NAME
#ifndef T_NAME«»_STEPPER_H
#define T_NAME«»_STEPPER_H

T_include_runtime

#include "smith_delay_callbacks.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Sets the bytes of workspace that a run needs. The options must have a history, and no
 * parameters. The limits are 4096 states and 64 past values. */
smith_status T_name«»_workspace(
    const smith_delay_equations *equations, const smith_delay_options *options, size_t *bytes);

/* Starts a run, for smith_delay_step and smith_delay_sample, which give the states and then the
 * past values. The equations are copied. The workspace may have any alignment, and is in use for
 * as long as the run is. */
smith_status T_name«»_init(
    smith_delay *run, void *workspace, size_t bytes, const smith_delay_equations *equations,
    const smith_delay_options *options);

#ifdef __cplusplus
}
#endif

#endif
