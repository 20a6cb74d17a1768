/* stepsmith emit hermite:s=3,p=2 --name hermite_s3_p2 -o .
 *
 * Made by stepsmith 0.2.0 with the command above: regenerate it rather than edit it.
 * hermite:s=3,p=2 has order 9 and is A(alpha)-stable with alpha = 66.426032 degrees.
 */
#ifndef HERMITE_S3_P2_STEPPER_H
#define HERMITE_S3_P2_STEPPER_H

#include "smith.h"

#if !defined(SMITH_RUNTIME_VERSION) || SMITH_RUNTIME_VERSION < 2
#error "hermite_s3_p2 needs a newer stepsmith runtime: version 2 or later"
#elif SMITH_REAL_BITS != 53
#error "hermite_s3_p2 is in double precision, but smith.h was included for another"
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The bytes of workspace for a system of `size` equations, or 0 if that would overflow. */
size_t hermite_s3_p2_workspace_size(size_t size);

/* Starts `s` at (t, y). The system and y are copied. The workspace may have any alignment, and is
 * in use for as long as `s` is.
 * This scheme needs the system's `series` callback. */
smith_status hermite_s3_p2_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system, smith_real t,
    const smith_real *y);

#ifdef __cplusplus
}
#endif

#endif

/* Made by stepsmith 0.2.0. SPDX-License-Identifier: 0BSD
 * This file is for hermite_s3_p2. Its checksum is 4089e00d4dfe8ed7. */
