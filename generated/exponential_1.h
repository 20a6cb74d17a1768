/* stepsmith emit exponential:1 --name exponential_1 -o .
 *
 * Made by stepsmith 0.2.0 with the command above: regenerate it rather than edit it.
 * exponential:1 has order 2 and the stability function exp(z).
 */
#ifndef EXPONENTIAL_1_STEPPER_H
#define EXPONENTIAL_1_STEPPER_H

#include "smith.h"

#if !defined(SMITH_RUNTIME_VERSION) || SMITH_RUNTIME_VERSION < 2
#error "exponential_1 needs a newer stepsmith runtime: version 2 or later"
#elif SMITH_REAL_BITS != 53
#error "exponential_1 is in double precision, but smith.h was included for another"
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Steps of eps u' + a(x) u = f(x). They are stable where a h/eps > 0, and nothing overflows as eps
 * falls, even to 0. Besides SMITH_OK, each function may return
 *
 *     SMITH_BAD_DENOMINATOR   eps and a are both 0
 *     SMITH_NOT_FINITE        the result is not finite
 */

/* A step needs a and f at its left end, and then at its right. */
enum { EXPONENTIAL_1_POINTS = 2 };

/* Advances *u by one step of length h. A failure leaves it as it was. */
smith_status exponential_1_step(
    smith_real eps, smith_real h, const smith_real a[2], const smith_real f[2],
    smith_real *u);

/* From u[0], fills u[i] at each x[i], for i < count. The x may be unevenly spaced, but must all
 * rise or all fall, or the status is SMITH_BAD_ARGUMENT. Rounding errors do not build up.
 *
 * a[i] and f[i] belong to x[i].
 *
 * After a failure, *failed is the index of the first u that was not set. `failed` may be NULL. */
smith_status exponential_1_march(
    smith_real eps, size_t count, const smith_real *x, const smith_real *a, const smith_real *f,
    smith_real *u, size_t *failed);

/* Advances `count` independent equations by one step of length h, several at a time. Equation i has
 * eps[i], u[i], and a[j][i] and f[j][i] at point j. The arrays may have any alignment, and all but
 * u may be the same array or overlap.
 *
 * After a failure, *failed is the first equation that failed. Those before it have been advanced,
 * and no others. `failed` may be NULL. */
smith_status exponential_1_step_array(
    size_t count, const smith_real *eps, smith_real h, const smith_real *const a[2],
    const smith_real *const f[2], smith_real *u, size_t *failed);

#ifdef __cplusplus
}
#endif

#endif

/* Made by stepsmith 0.2.0. SPDX-License-Identifier: 0BSD
 * This file is for exponential_1. Its checksum is 47398cb0ac205460. */
