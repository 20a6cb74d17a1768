/* Runs of A y' = F(t, y, past values), where A may be singular, on a fixed grid whose step divides
 * every lag. A stepper's own header starts a run. Where the solution jumps, its value is the one
 * after the jump. */
#ifndef SMITH_DELAY_H
#define SMITH_DELAY_H

#include "smith_step.h"

#define smith_delay_step SMITH_TYPED(smith_delay_step)
#define smith_delay_sample SMITH_TYPED(smith_delay_sample)
#define smith_delay_common_step SMITH_TYPED(smith_delay_common_step)

#ifdef __cplusplus
extern "C" {
#endif

/* Sets y to the states at a time up to the start; y arrives holding the model's initial values.
 * Returns 0, or anything else to stop. It is called only while a run is being started. */
typedef int smith_history(smith_real t, smith_real *y, void *data);

/* A zero selects the default, except in the first three. */
typedef struct {
    smith_real start, end; /* the last step may pass the end, by less than its length */
    smith_real step;
    const smith_real *parameters; /* in use for as long as the run is; default: the model's */
    smith_history *history;       /* default: the model's */
    void *data;                   /* for `history` */
    const smith_real *y;          /* at the start; default: `history` there, or the model's */
    /* For order 1: a bound q below 1 on the contraction of the algebraic equations, which then take
     * floor(2 ln step / ln q) + 1 simple iterations. By default they are solved to rounding. */
    smith_real contraction;
} smith_delay_options;

typedef struct {
    smith_real t;        /* the point of the grid that has been reached */
    const smith_real *y; /* there: the states, and after them the delayed values and integrals */
    size_t index, steps; /* of that point, and of the last */
    smith_statistics statistics;
    /* For each state, the size of the worst error that a switch between points of the grid may have
     * brought in. Extrapolation neither removes nor shows such an error. */
    const smith_real *switch_errors;
    /* After SMITH_BAD_HISTORY: the algebraic equation that is most at fault, and its right side. */
    size_t bad_equation;
    smith_real residual;
    smith_real stable_step; /* after SMITH_UNSTABLE: shorter steps are stable here; 0 if none is */
    struct smith_delay_work *work; /* the runtime's, within the workspace */
} smith_delay;

/* One whole step. After a failure, t and y are the last good ones, and the run is over. */
smith_status smith_delay_step(smith_delay *run);

/* Steps as far as needed, and sets `y`, which is as long as run->y, to the values at `t`. Ask for
 * times in order; they need not lie on the grid. */
smith_status smith_delay_sample(smith_delay *run, smith_real t, smith_real *y);

#define SMITH_DELAY_MAX_PARTS 1000000L

/* The longest step that divides all the lengths, to within rounding. It is infinite if all are 0,
 * and 0 if it would cut the longest into more than SMITH_DELAY_MAX_PARTS. */
smith_real smith_delay_common_step(const smith_real *lengths, size_t count);

#ifdef __cplusplus
}
#endif

#endif
