// An explicit Chebyshev stepper.

#ifdef T_fits_lambda
/* Adaptive Chebyshev steps for y' = A y + b, after Bobkov and Sonets. */
#else
#ifdef T_is_linear
/* Undamped Chebyshev steps for y' = A y + b. */
#else
/* The Runge-Kutta-Chebyshev method of Sommeijer, Shampine and Verwer (1998). */
#endif
#endif

/* Stage j multiplies a mode with z = lambda h by a_j + b_j C_j(w0 + w1 z), where C_j is
 * Chebyshev's polynomial. Its three-term recurrence would magnify rounding by the square of the
 * number of stages, so it runs on the increments D of (Y - y)/b_j instead. From Y = y and D = 0,
 * each stage is
 *     D += PULL (Y - y) + GAIN h (f(t + TIME h, Y) - LAG f(t, y)),
 *     Y += STRETCH (Y - y) + WEIGHT D.
 */
#include "templates/core/opening.c"

#include <limits.h>

#ifdef T_has_model
#define SMITH_BLOCK_SIZE 2 /* no block is used, only smith_shared */
#include "smith_block.h"
#endif
#include "smith_complex.h"
#include "smith_newton.h"

#include "templates/stabilised/constants.c"

#include "templates/core/system.h"

#ifdef T_discs
#include "templates/stabilised/discs.c"
#endif

#include "templates/stabilised/vectors.h"

#include "templates/stabilised/bound.h"

#include "templates/stabilised/radius.h"

#include "templates/stabilised/stages.h"

#include "templates/stabilised/plan.h"

#include "templates/stabilised/watch.h"

#include "templates/stabilised/step.h"

#include "templates/core/method.h"
#ifdef T_fits_lambda

#include "templates/stabilised/lambda.c"
#endif
