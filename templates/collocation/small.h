// The layout for a few states. Its matrix part defines step_work, the Jacobian's pattern and the
// functions that depend on where J comes from.

/* At this size a new Jacobian and its factors cost less than the iterations that they save. */
enum { REUSES_FACTORS = 0 };

#ifdef T_can_pivot
#define PIVOTED(count) (count)
#else
/* There are too many states to keep room for dense factors. */
#define PIVOTED(count) 1
#endif

/* The arrays of the workspace for n states. */
#define STEP_ARRAYS(X, n) \
    X(smith_block, z, n) /* the unknowns of the step on trial */ \
    X(smith_block, k, n) /* the coefficients of x, x^2, ... at its start */ \
    X(smith_block, readout, n) \
    X(smith_block, taken_z, n) /* the same for the last step taken */ \
    X(smith_block, taken_k, n) \
    X(smith_block, ending, n) /* k for the next step, were it as long */ \
    X(smith_block, u, n) \
    X(smith_block, slopes, n) \
    X(smith_block, residual, n) \
    X(smith_block, dense, PIVOTED(SQUARE(n))) /* factors with pivoting */ \
    MATRIX_ARRAYS(X, n) \
    X(smith_real, y, n) \
    X(smith_real, y_before, n) \
    X(smith_real, y_end, n) \
    X(smith_real, carry, n) /* what rounding has left out of y */ \
    X(smith_real, peak, n)  /* the largest |y| so far */ \
    X(smith_real, rounding_floor, TAKES_MASS ? (n) : 1) \
    X(smith_real, point, n) \
    X(smith_real, f, n) \
    X(smith_real, slope, n) \
    X(smith_real, scratch, SCRATCH(n)) \
    X(size_t, pivots, PIVOTED((n)*SMITH_PAIRS))

#include "templates/collocation/small_split.h"

#ifdef T_has_model
#include "templates/collocation/small_kernels.c"

#include "templates/lu/split.h"

#include "templates/collocation/small_model.h"
#else
#include "templates/collocation/small_callback.h"
#endif

#include "templates/collocation/small_newton.h"
#ifdef T_takes_mass

#include "templates/collocation/small_start.h"
#endif

#include "templates/collocation/small_step.h"
