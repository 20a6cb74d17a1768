m4_dnl   T_points
m4_dnl   T_formula   defined for a Taylor scheme, and then with T_operations, T_kernel_ratio,
m4_dnl               T_kernel_ratios and T_least_normal
m4_dnl   T_series, T_series_reach, T_short_series, T_log2_high, T_log2_low   for the others
/* Enough to fill the widest vector. */
#define SMITH_BLOCK_SIZE 16
#include "smith_block.h"

/* A step uses a and f at POINTS points, and spans STRIDE of their intervals. */
enum { POINTS = T_points, LAST = POINTS - 1, STRIDE = POINTS > 1 ? POINTS - 1 : 1 };

m4_ifdef(«T_formula», «m4_dnl
/* The parts 1, D - 1 and N, all times one positive factor. */
enum { ONE, EXCESS, SOURCE, PARTS };

/* A smaller denominator has lost its digits. */
#define LEAST_DENOMINATOR T_least_normal

/* The parts are homogeneous, so e, z and g are eps, a h and f h at any common scale.
 * As T_formula: T_operations. */
SMITH_INLINE void ratio_parts(smith_real e, const smith_real *z, const smith_real *g,
                              smith_real *ratio)
{
T_kernel_ratio}
m4_ifdef(«T_has_model», «», «
#if SMITH_WIDTH > 1
SMITH_INLINE void ratio_lanes(smith_part e, const smith_part *z, const smith_part *g,
                              smith_part *ratio)
{
T_kernel_ratios}
#endif
»)», «m4_dnl
/* The series S of (exp(z) - 1 - z)/z^2, and the |z| below which it is used. */
static const smith_real SERIES[] = {
T_series};
enum { SERIES_TERMS = sizeof SERIES / sizeof *SERIES, SERIES_REACH = T_series_reach };

/* The terms that suffice for |z| <= 1/2. */
enum { SHORT_SERIES = T_short_series };
m4_ifdef(«T_has_model», «», «
/* log 2, in two parts so that multiples of the first are exact. */
#define LOG2_HIGH T_log2_high
#define LOG2_LOW (T_log2_low)
»)»)m4_dnl
