m4_dnl The header of a stepper that callbacks drive.
m4_dnl   T_name, T_NAME   the stepper's name, and the same in capitals
m4_dnl   T_needs_series   defined if the scheme matches derivatives of f
m4_dnl   T_takes_mass     defined if it takes a mass matrix
#ifndef T_NAME«»_STEPPER_H
#define T_NAME«»_STEPPER_H

T_include_runtime

#ifdef __cplusplus
extern "C" {
#endif

/* The bytes of workspace for a system of `size` equations, or 0 if that would overflow. */
size_t T_name«»_workspace_size(size_t size);

/* Starts `s` at (t, y). The system and y are copied. The workspace may have any alignment, and is
 * in use for as long as `s` is.m4_dnl
m4_ifdef(«T_needs_series», «
 * This scheme needs the system's `series` callback.»)m4_dnl
m4_ifdef(«T_takes_mass», «», «
 * This scheme takes no mass matrix.») */
smith_status T_name«»_init(
    smith_stepper *s, void *workspace, size_t bytes, const smith_system *system, smith_real t,
    const smith_real *y);

#ifdef __cplusplus
}
#endif

#endif
