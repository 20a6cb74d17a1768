/* stepsmith emit hermite:0@1,1@1,2@1,3@1 --name hermite_0d1_1d1_2d1_3d1 -o .
 *
 * Made by stepsmith 0.2.0 with the command above: regenerate it rather than edit it.
 * hermite:0@1,1@1,2@1,3@1 has order 8 and is A-stable (alpha = 90 degrees).
 */
#ifndef HERMITE_0D1_1D1_2D1_3D1_STEPPER_H
#define HERMITE_0D1_1D1_2D1_3D1_STEPPER_H

#include "smith.h"

#if !defined(SMITH_RUNTIME_VERSION) || SMITH_RUNTIME_VERSION < 2
#error "hermite_0d1_1d1_2d1_3d1 needs a newer stepsmith runtime: version 2 or later"
#elif SMITH_REAL_BITS != 53
#error "hermite_0d1_1d1_2d1_3d1 is in double precision, but smith.h was included for another"
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The bytes of workspace for a system of `size` equations, or 0 if that would overflow. */
size_t hermite_0d1_1d1_2d1_3d1_workspace_size(size_t size);

/* Starts `s` at (t, y). The system and y are copied. The workspace may have any alignment, and is
 * in use for as long as `s` is.
 * This scheme needs the system's `series` callback.
 * This scheme takes no mass matrix. */
smith_status hermite_0d1_1d1_2d1_3d1_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system, smith_real t,
    const smith_real *y);

#ifdef __cplusplus
}
#endif

#endif

/* Made by stepsmith 0.2.0. SPDX-License-Identifier: 0BSD
 * This file is for hermite_0d1_1d1_2d1_3d1. Its checksum is e65042090f99fe0b. */
