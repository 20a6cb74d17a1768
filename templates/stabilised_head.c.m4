m4_dnl The first part of an explicit Chebyshev stepper. A system part follows, and then the parts
m4_dnl vectors, radius, stages, plan, guard, step and init. All of them may use:
m4_dnl   T_name, T_order, T_reach
m4_dnl   T_is_linear      defined for chebyshev and chebyshev:n
m4_dnl   T_fits_lambda    defined for chebyshev alone
m4_dnl   T_stages         defined if their number is fixed
m4_dnl   T_margin_count   defined with a model

/* m4_ifdef(«T_fits_lambda», «m4_dnl
Adaptive Chebyshev steps for y' = A y + b, after Bobkov and Sonets.», «m4_ifdef(«T_is_linear», «m4_dnl
Undamped Chebyshev steps for y' = A y + b.», «m4_dnl
The Runge-Kutta-Chebyshev method of Sommeijer, Shampine and Verwer.»)»)
 *
 * Stage j multiplies a mode with z = lambda h by a_j + b_j C_j(w0 + w1 z), where C_j is
 * Chebyshev's polynomial. Its three-term recurrence would magnify rounding by the square of the
 * number of stages, so it runs on the increments D of (Y - y)/b_j instead. From Y = y and D = 0,
 * each stage is
 *     D += PULL (Y - y) + GAIN h (f(t + TIME h, Y) - LAG f(t, y)),
 *     Y += STRETCH (Y - y) + WEIGHT D.
 */
#include "T_name.h"

#include <limits.h>
#include <stdint.h>
#include <string.h>

m4_ifdef(«T_margin_count», «m4_dnl
#define SMITH_BLOCK_SIZE 2 /* no block is used, only smith_shared */
#include "smith_block.h"
»)m4_dnl
#include "smith_math.h"

enum { ORDER = T_order };

/* The most that a step times the spectral radius may be. */
static const smith_real REACH = T_reach;

/* Vectors are padded with zeros to whole chunks, so that loops need no remainder and compilers
 * vectorise them at -O2. */
enum { ALIGNMENT = 64, CHUNK = SMITH_REAL_BITS > 53 ? 1 : ALIGNMENT / sizeof(smith_real) };
#define PADDED(size) (((size) + CHUNK - 1) / CHUNK * CHUNK)

typedef struct {
    size_t chunks; /* in a vector */
    smith_real count; /* of equations, over all processes */
    /* With y, the slope and the scratch space of the smith_stepper, these are all the vectors.
     * A trial leaves its state in `other` and f there in `other_slope`. Once it is accepted, they
     * hold the step's start and its chord, for dense output. */
    smith_real *other, *other_slope;
    smith_real *probe; /* a direction for df/dy */
m4_ifdef(«T_fits_lambda», «m4_dnl
    smith_real lambda; /* the caller's, or 0 */
»)m4_dnl
} step_vectors;

/* What is known of the spectral radius. */
typedef struct {
    smith_real bound;    /* the system's own, or -1 */
    smith_real estimate; /* by the power method, or 0 */
    bool is_warm;        /* the probe is where the power method left it */
    long due, interval;  /* the count of steps at which to estimate again, and since the last */
} radius_memory;

/* What is known of the errors; see `inspect`. */
typedef struct {
    smith_real piled, steps; /* since the last inspection: the errors' sum, and their number */
    smith_real calm;         /* the smallest of them */
    smith_real drift;        /* what eigenvalues off the negative axis have added, in tolerances */
    smith_real peak;         /* the largest norm of y */
} guard_memory;

typedef struct {
    long stages;
    smith_real offset, scale; /* w0 - 1 and w1 */
    smith_real reach;         /* it is stable for z in [-reach, 0] */
    smith_real fit;           /* it is exact at this z, as well as at 0 */
} step_plan;

/* All of it is forgotten at a restart. */
typedef struct {
    radius_memory radius;
    guard_memory guard;
    step_plan plan;
    smith_real step;  /* the last one tried, with its sign */
    size_t negatives; /* in its end, before the control could raise them */
    bool is_stale;    /* it did, so the slope is not that at y */
    bool is_rough;    /* its slopes say nothing of the path between its ends */
} step_memory;
