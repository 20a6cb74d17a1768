/* stepsmith emit chebyshev --name it --real float -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * chebyshev has order 1 and no A(alpha) angle.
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

#ifdef __cplusplus
extern "C" {
#endif

/* The bytes of workspace for a system of `size` equations, or 0 if that would overflow. */
size_t it_workspace_size(size_t size);

/* Starts `s` at (t, y). The system and y are copied. The workspace may have any alignment, and is
 * in use for as long as `s` is.
 * This scheme takes no mass matrix. */
smith_status it_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system, smith_real t,
    const smith_real *y);

#ifdef __cplusplus
}
#endif

#endif

#ifndef IT_LAMBDA_H
#define IT_LAMBDA_H

#ifdef __cplusplus
extern "C" {
#endif

/* The system must be y' = A y + b, with A and b constant. Each step is exact for the mode with the
 * rate Lambda, left of which modes count as burnt out. This fixes a negative Lambda for the steps
 * to come; with 0, the default, it follows the Rayleigh quotient. */
smith_status it_set_lambda(smith_stepper *s, smith_real lambda);

#ifdef __cplusplus
}
#endif

#endif
