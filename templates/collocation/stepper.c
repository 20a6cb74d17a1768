// A collocation stepper. newton.h decides what to do; one of two layouts does the arithmetic.

/* Hermite block collocation, after Dmitrieva. One step finds the polynomial u(x) = y(t + x h) that
 * meets the equation, and perhaps its derivatives, at the nodes below. The unknowns z are the
 * Taylor coefficients of u - y(t) at each node above 0. With k the coefficients at node 0, F those
 * of f(t, u), and M any mass matrix,
 *     M (D z + E k) = h F.
 * As in Butcher (1976), D = T diag(shifts) T^-1 turns Newton's method into one solve with
 * shift M - h J for each real eigenvalue or conjugate pair.
 */
#include "templates/core/opening.c"

#include "templates/collocation/sizes.c"

#ifdef T_is_large
#include "templates/collocation/large_lanes.h"
#else
#include "templates/collocation/small_lanes.h"
#endif

#include "templates/collocation/tables.c"

#include "templates/core/system.h"

#include "templates/collocation/memory.h"

#ifdef T_is_tiny
/* With so few states a call is a large part of an iteration. A microcontroller prefers the flash.
 */
#if SMITH_WIDTH > 1
#define IN_EVERY_ITERATION SMITH_INLINE
#else
#define IN_EVERY_ITERATION static
#endif
#else
#define IN_EVERY_ITERATION static
#endif

#ifdef T_is_large
#include "templates/collocation/large.h"
#else
#include "templates/collocation/small.h"
#endif

#include "templates/collocation/start.h"

#include "templates/collocation/newton.h"

#include "templates/collocation/roots.h"

#include "templates/collocation/step.h"

#include "templates/core/method.h"
#ifdef T_is_large

#include "templates/collocation/large_threads.c"
#else
#ifdef T_takes_threads

#include "templates/collocation/small_threads.c"
#endif
#endif
