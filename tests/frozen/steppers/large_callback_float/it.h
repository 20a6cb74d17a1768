/* stepsmith emit radau:3 --large --name it --real float -o .
 *
 * Made by stepsmith 0.1.0 with the command above: regenerate it rather than edit it.
 * radau:3 has order 5 and is A-stable (alpha = 90 degrees).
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

#include "smith_linear.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The slots that its linear solver needs. Each can be factored and solved on its own thread. */
enum { IT_SLOTS = 2 };

/* The bytes of workspace for a system of `size` equations, or 0 if that would overflow. */
size_t it_workspace_size(size_t size);

/* Starts `s` at (t, y). The system, `linear` and y are copied. The workspace may have any
 * alignment; it and the solver's are in use for as long as `s` is. The Jacobian and any mass matrix
 * belong to the solver, so the system must have neither.
 * This scheme needs the system's `rhs` callback. */
smith_status it_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system,
    const smith_linear *linear, smith_real t, const smith_real *y);

/* Shares each step among so many threads, with the same results as on one. The system's callbacks
 * must then be reentrant. More than 1 is refused unless it.c was compiled with
 * OpenMP, and for a system with `reduce`. */
smith_status it_use_threads(smith_stepper *s, int threads);

#ifdef __cplusplus
}
#endif

#endif
