// A stepper from a table of stages. One of three files runs the stages, and step.h does the rest.

#ifdef T_is_explicit
/* An explicit Runge-Kutta method. Its stages are, with sums over the earlier ones,
 *     u_i = f(t + NODE_i h, y + h sum a_ij u_j),
 * and the step ends at y + h sum b_j u_j. */
#endif
#ifdef T_is_rosenbrock
/* A Rosenbrock method, in the form of Hairer and Wanner (1996), section IV.7. With J = df/dy at the
 * start, g = DIAGONAL_i, any mass matrix M, and sums over the earlier stages,
 *     (M - g h J) u_i = g h (f(t + NODE_i h, y + sum a_ij u_j) + DRIFT_i h df/dt) + M sum C_ij u_j,
 * and the step ends at y + sum m_j u_j. */
#endif
#ifdef T_is_diagonal
/* A diagonally implicit Runge-Kutta method. With any mass matrix M, and sums over the earlier
 * stages, Newton's method solves
 *     M u_i = h f(t + NODE_i h, y + sum a_ij u_j + DIAGONAL_i u_i),
 * and the step ends at y + sum b_j u_j. */
#endif
#include "templates/core/opening.c"

#define SMITH_BLOCK_SIZE 2 /* no block is used, only the hints to the compiler */
#include "smith_block.h"
#ifdef T_is_large
#include "smith_linear.h"
#ifdef T_takes_mass
#include "smith_consistent.h"
#endif
#else
#ifdef T_takes_mass
#include "smith_algebraic.h"
#endif
#ifdef T_can_pivot
#include "smith_lu.h"
#endif
#endif
#include "smith_newton.h"

#include "templates/stages/constants.c"

#include "templates/core/system.h"

#ifdef T_is_diagonal
#include "templates/collocation/memory.h"

#endif
#include "templates/stages/work.h"

#include "templates/stages/sums.c"

#include "templates/stages/norm.h"

#ifdef T_is_explicit
#include "templates/stages/explicit.h"
#ifdef T_tests_gentleness

#include "templates/stages/gentle.h"
#endif
#else
#include "templates/stages/matrix.h"

#ifdef T_is_rosenbrock
#include "templates/stages/rosenbrock.h"
#else
#include "templates/stages/diagonal.h"
#endif
#endif

#include "templates/stages/start.h"

#include "templates/stages/step.h"

#include "templates/core/method.h"
