m4_dnl The header of a large stepper that callbacks drive.
m4_dnl   T_name, T_NAME, T_shifts, T_needs_series, T_takes_mass
m4_dnl   T_is_serial   defined if the step takes neither threads nor a distributed system
#ifndef T_NAME«»_STEPPER_H
#define T_NAME«»_STEPPER_H

T_include_runtime

#include "smith_linear.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The slots that its linear solver needs. Each can be factored and solved on its own thread. */
enum { T_NAME«»_SLOTS = T_shifts };

/* The bytes of workspace for a system of `size` equations, or 0 if that would overflow. */
size_t T_name«»_workspace_size(size_t size);

/* Starts `s` at (t, y). The system, `linear` and y are copied. The workspace may have any
 * alignment; it and the solver's are in use for as long as `s` is. The Jacobian and any mass matrix
 * belong to the solver, so the system must have neither.
 * This scheme needs the system's `m4_ifdef(«T_needs_series», «series», «rhs»)` callback«»m4_ifdef(«T_takes_mass», «», «, and takes no mass matrix»). */
smith_status T_name«»_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system,
    const smith_linear *linear, smith_real t, const smith_real *y);
m4_ifdef(«T_is_serial», «», «
/* Shares each step among so many threads, with the same results as on one. The system's callbacks
 * must then be reentrant. More than 1 is refused unless T_name.c was compiled with
 * OpenMP, and for a system with `reduce`. */
smith_status T_name«»_use_threads(smith_stepper *s, int threads);
»)m4_dnl

#ifdef __cplusplus
}
#endif

#endif
