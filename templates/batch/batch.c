// NAME_batch.c.

#include "templates/batch/opening.c"

#ifdef T_kernel_across
/* The stepper's own file explains the method and its tables. Here its step is turned on its side: a
 * block holds one value for each of several instances. Without vector types they go one by one. */
#define SMITH_BLOCK_SIZE 8
#ifdef T_is_rosenbrock
#define SMITH_ONE_PART
#endif
#define SMITH_JET_LANES SMITH_LANES
#define SMITH_JET_LEVELS 0
#define SMITH_JET_DEPTH 1
#include "smith_jet.h"
#ifndef T_is_rosenbrock
#include "smith_across.h"
#include "smith_newton.h"
#endif
#ifdef T_has_removable
#include "smith_removable.h"
#endif

#if SMITH_WIDTH > 1
#include "templates/batch/model.c"

#ifdef T_is_rosenbrock
#include "templates/batch/rosenbrock.h"
#else
_Static_assert((int)SMITH_LANES == (int)SMITH_INSTANCES, "there is one instance to a lane");

#include "templates/batch/values.c"

#include "templates/lu/factors.h"

#include "templates/batch/step.h"
#endif
#endif
#endif

#include "templates/batch/functions.c"
