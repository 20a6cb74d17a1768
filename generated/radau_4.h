/* stepsmith emit radau:4 --name radau_4 -o .
 *
 * Made by stepsmith 0.2.0 with the command above: regenerate it rather than edit it.
 * radau:4 has order 7 and is A-stable (alpha = 90 degrees).
 */
#ifndef RADAU_4_STEPPER_H
#define RADAU_4_STEPPER_H

#include "smith.h"

#if !defined(SMITH_RUNTIME_VERSION) || SMITH_RUNTIME_VERSION < 2
#error "radau_4 needs a newer stepsmith runtime: version 2 or later"
#elif SMITH_REAL_BITS != 53
#error "radau_4 is in double precision, but smith.h was included for another"
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The bytes of workspace for a system of `size` equations, or 0 if that would overflow. */
size_t radau_4_workspace_size(size_t size);

/* Starts `s` at (t, y). The system and y are copied. The workspace may have any alignment, and is
 * in use for as long as `s` is. */
smith_status radau_4_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system, smith_real t,
    const smith_real *y);

#ifdef __cplusplus
}
#endif

#endif

/* Made by stepsmith 0.2.0. SPDX-License-Identifier: 0BSD
 * This file is for radau_4. Its checksum is 94a3315fa663fb29. */
