// The layout for many states, whose linear systems go to a smith_linear. Its order of summation
// makes the results the same on any number of threads.

/* Factoring costs many solves, so the factors are kept while they serve. */
enum { REUSES_FACTORS = 1 };

#ifdef T_has_model
#include "templates/collocation/large_kernels.c"
#endif

#include "templates/collocation/large_vectors.h"

#include "templates/collocation/large_nodes.h"

#include "templates/collocation/large_newton.h"

#include "templates/collocation/large_step.h"

#include "templates/collocation/large_workspace.h"
