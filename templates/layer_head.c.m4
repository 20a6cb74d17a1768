m4_dnl The opening of a scheme for eps u' + a u = f. The next part defines take_step.
m4_dnl   T_name, T_points
#include "T_name.h"

#include <stdint.h>

/* Enough to fill the widest vector. */
#define SMITH_BLOCK_SIZE 16
#include "smith_block.h"

/* A step uses a and f at POINTS points, and spans STRIDE of their intervals. */
enum { POINTS = T_points, LAST = POINTS - 1, STRIDE = POINTS > 1 ? POINTS - 1 : 1 };

/* The next u is base + change. The base is u while a step changes it little, so that the change
 * keeps its digits; otherwise it is 0, so that a decayed u keeps its own. */
typedef struct {
    smith_real base, change;
} next_value;

static inline smith_status check_finite(next_value next)
{
    return isfinite(next.base + next.change) ? SMITH_OK : SMITH_NOT_FINITE;
}

/* Kahan's summation: *lost is what rounding has so far left out of u. */
static inline smith_real add_carefully(next_value next, smith_real *lost)
{
    const smith_real change = next.base != 0 ? next.change + *lost : next.change;
    const smith_real sum = next.base + change;
    *lost = change - (sum - next.base);
    return sum;
}
