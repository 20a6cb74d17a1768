m4_dnl The header of a scheme for eps u' + a u = f, without a model.
m4_dnl   T_name, T_NAME, T_points
m4_dnl   T_stride             defined if there are several points: one less than their number
m4_dnl   T_has_inner_points   defined if there are more than two
m4_dnl   T_formula            defined for a Taylor scheme, with T_operations
#ifndef T_NAME«»_STEPPER_H
#define T_NAME«»_STEPPER_H

T_include_runtime

#ifdef __cplusplus
extern "C" {
#endif

/* Steps of eps u' + a(x) u = f(x). They are stable where a h/eps > 0, and nothing overflows as eps
 * falls, even to 0. Besides SMITH_OK, each function may return
 *
 *     SMITH_BAD_DENOMINATOR   m4_ifdef(«T_formula», «D is not positive, or »)eps and a are both 0
 *     SMITH_NOT_FINITE        the result is not finite
m4_ifdef(«T_formula», « *
 * A step is (u + N)/D. As T_formula, N and D take T_operations.
») */

m4_ifdef(«T_has_inner_points»,
«/* A step needs a and f at this many equally spaced points, from its left end to its right. */»,
«m4_ifdef(«T_stride», «/* A step needs a and f at its left end, and then at its right. */»,
«/* A step needs a and f at its right end alone. */»)»)
enum { T_NAME«»_POINTS = T_points };

/* Advances *u by one step of length h. A failure leaves it as it was. */
smith_status T_name«»_step(
    smith_real eps, smith_real h, const smith_real a[T_points], const smith_real f[T_points],
    smith_real *u);

/* From u[0], fills u[i] at each x[i], for i < count. The x may be unevenly spaced, but must all
 * rise or all fall, or the status is SMITH_BAD_ARGUMENT. Rounding errors do not build up.
 *
m4_ifdef(«T_has_inner_points», «m4_dnl
 * Nothing is interpolated: a and f hold T_stride (count - 1) + 1 values each, and the one at index
 * T_stride i + j belongs to x[i] + (x[i + 1] - x[i]) j/T_stride.»,
« * a[i] and f[i] belong to x[i].»)
 *
 * After a failure, *failed is the index of the first u that was not set. `failed` may be NULL. */
smith_status T_name«»_march(
    smith_real eps, size_t count, const smith_real *x, const smith_real *a, const smith_real *f,
    smith_real *u, size_t *failed);

/* Advances `count` independent equations by one step of length h, several at a time. Equation i has
 * eps[i], u[i], and a[j][i] and f[j][i] at point j. The arrays may have any alignment, and all but
 * u may be the same array or overlap.
 *
 * After a failure, *failed is the first equation that failed. Those before it have been advanced,
 * and no others. `failed` may be NULL. */
smith_status T_name«»_step_array(
    size_t count, const smith_real *eps, smith_real h, const smith_real *const a[T_points],
    const smith_real *const f[T_points], smith_real *u, size_t *failed);

#ifdef __cplusplus
}
#endif

#endif
