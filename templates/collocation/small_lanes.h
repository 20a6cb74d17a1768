/* One block holds all the unknowns of one state, and the solves for the shifts share a block too.
 */
#define SMITH_BLOCK_SIZE WIDEST
#define SMITH_JET_LANES UNKNOWN_COUNT
#define SMITH_JET_LEVELS LEVELS
#define SMITH_JET_DEPTH DEPTH
#ifdef T_takes_mass
#ifdef T_starts_sparsely
#include "smith_consistent.h"
#else
#include "smith_algebraic.h"
#endif
#endif
#include "smith_jet.h"
#include "smith_newton.h"
#include "smith_shifted.h"

typedef smith_row table_row;
