/* Estimates the error of a delay stepper at one step, from a pair of runs at it and twice it. */
#ifndef HOST_DELAY_ESTIMATE_H
#define HOST_DELAY_ESTIMATE_H

#include "host_delay_plan.h"

/* What a pair of runs has shown. Each ratio is the largest of an error to what is allowed. */
typedef struct {
    smith_status status;
    smith_real step, stable_step;
    smith_real ratio, worst_time;
    size_t worst_value;
    smith_real switch_ratio;  /* of the bound on what switches between grid points cost */
    smith_real lenient_ratio; /* where each value may also carry the rounding of its largest size */
    smith_real rounding_ratio; /* to what rounding alone might explain */
    long good_rows;            /* from the first, up to this time */
    smith_real good_until;
    smith_statistics statistics;
} delay_verdict;

typedef struct {
    const delay_plan *plan;
    /* The good rows of the last pair, each a time and its values. If they all fit, they need not be
     * computed again. */
    smith_real *kept_rows;
    long room_for_rows;
    smith_real *fine, *coarse, *earlier, *peaks, *reaches; /* each as long as a row */
    smith_real *former_peaks; /* over the whole of the last pair that ran through */
    smith_real peak, earlier_time;
    smith_real rounding; /* of a value of size 1, as extrapolation magnifies it */
} delay_comparison;

void delay_comparison_init(delay_comparison *c, const delay_plan *plan);

static inline smith_real *delay_kept_row(const delay_comparison *c, long row)
{
    return c->kept_rows + (size_t)row * (1 + c->plan->width);
}

/* False, once it has said why, if no shorter step could start. */
bool delay_try_step(delay_verdict *v, delay_comparison *c, smith_real step);

#endif
