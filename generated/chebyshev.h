/* stepsmith emit chebyshev --name chebyshev -o .
 *
 * Made by stepsmith 0.2.0 with the command above: regenerate it rather than edit it.
 * chebyshev has order 1 and no A(alpha) angle.
 */
#ifndef CHEBYSHEV_STEPPER_H
#define CHEBYSHEV_STEPPER_H

#include "smith.h"

#if !defined(SMITH_RUNTIME_VERSION) || SMITH_RUNTIME_VERSION < 2
#error "chebyshev needs a newer stepsmith runtime: version 2 or later"
#elif SMITH_REAL_BITS != 53
#error "chebyshev is in double precision, but smith.h was included for another"
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The bytes of workspace for a system of `size` equations, or 0 if that would overflow. */
size_t chebyshev_workspace_size(size_t size);

/* Starts `s` at (t, y). The system and y are copied. The workspace may have any alignment, and is
 * in use for as long as `s` is.
 * This scheme takes no mass matrix. */
smith_status chebyshev_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system, smith_real t,
    const smith_real *y);

#ifdef __cplusplus
}
#endif

#endif

#ifndef CHEBYSHEV_LAMBDA_H
#define CHEBYSHEV_LAMBDA_H

#ifdef __cplusplus
extern "C" {
#endif

/* The system must be y' = A y + b, with A and b constant. Each step is exact for the mode with the
 * rate Lambda, left of which modes count as burnt out. This fixes a negative Lambda for the steps
 * to come; with 0, the default, it follows the Rayleigh quotient. */
smith_status chebyshev_set_lambda(smith_stepper *s, smith_real lambda);

#ifdef __cplusplus
}
#endif

#endif

/* Made by stepsmith 0.2.0. SPDX-License-Identifier: 0BSD
 * This file is for chebyshev. Its checksum is c7532dc22def7662. */
