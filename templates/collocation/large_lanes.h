/* Each unknown is a vector over the states, and the lanes of a block are neighbouring states.
 * Threads can share the nodes, the shifts, and pieces of the vectors. */
#ifdef T_kernel_block
/* For the model's Taylor arithmetic, the lanes are one state's unknowns instead. */
#define SMITH_BLOCK_SIZE (UNKNOWN_COUNT > 8 ? UNKNOWN_COUNT : 8)
#define SMITH_JET_LANES UNKNOWN_COUNT
#define SMITH_JET_LEVELS LEVELS
#define SMITH_JET_DEPTH DEPTH
#include "smith_jet.h"
#else
#define SMITH_BLOCK_SIZE 8
#include "smith_block.h"
#endif
#include "smith_consistent.h"
#include "smith_newton.h"
#include "smith_threads.h"

static const int LEVEL[WIDEST + 1] = {LEVELS};

typedef struct {
    smith_real to[WIDEST];
} table_row;
