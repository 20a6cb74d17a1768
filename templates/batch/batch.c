// NAME_batch.c.

#include "templates/batch/opening.c"

#ifdef T_kernel_across
/* The stepper's own file explains the method and its tables. Here its step is turned on its side: a
 * block holds one value for each of several instances. Without vector types they go one by one. */
#define SMITH_BLOCK_SIZE 8
#define SMITH_JET_LANES SMITH_BLOCK_SIZE
#define SMITH_JET_LEVELS 0
#define SMITH_JET_DEPTH 1
#include "smith_across.h"
#include "smith_jet.h"
#include "smith_newton.h"
#ifdef T_has_removable
#include "smith_removable.h"
#endif

#if SMITH_WIDTH > 1
_Static_assert((int)SMITH_LANES == (int)SMITH_INSTANCES, "there is one instance to a lane");

#include "templates/batch/values.c"

#include "templates/lu/factors.h"

#include "templates/batch/step.h"
#endif
#endif

#include "templates/batch/functions.c"
