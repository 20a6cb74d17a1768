/* What the parts of the delay runtime share. */
#ifndef SMITH_DELAY_WORK_H
#define SMITH_DELAY_WORK_H

#include <string.h>

#include "smith_delay_system.h"
#include "smith_math.h"

#define smith_delay_lay_out SMITH_TYPED(smith_delay_lay_out)
#define smith_delay_history SMITH_TYPED(smith_delay_history)
#define smith_delay_fill SMITH_TYPED(smith_delay_fill)
#define smith_delay_recall SMITH_TYPED(smith_delay_recall)
#define smith_delay_recall_left SMITH_TYPED(smith_delay_recall_left)
#define smith_delay_record SMITH_TYPED(smith_delay_record)
#define smith_delay_record_left SMITH_TYPED(smith_delay_record_left)
#define smith_delay_convolve SMITH_TYPED(smith_delay_convolve)
#define smith_delay_settle SMITH_TYPED(smith_delay_settle)
#define smith_delay_newton SMITH_TYPED(smith_delay_newton)
#define smith_delay_linearise SMITH_TYPED(smith_delay_linearise)
#define smith_delay_project SMITH_TYPED(smith_delay_project)
#define smith_delay_check_stability SMITH_TYPED(smith_delay_check_stability)

enum { SMITH_DELAY_BLOCK = 64 }; /* sums of a convolution that are formed together */

/* What one level keeps for one past value. */
typedef struct {
    size_t lag;         /* in the level's steps */
    size_t next;        /* the place in `values` of the state at the level's present point */
    smith_real *values; /* a ring of `lag` for a delay; for an integral, all since start - lag */
    smith_real *left;   /* for a delay: a ring of the limits from the left at whole steps */
    smith_real *table, *sums; /* for a convolution: step times kernel, and the present block */
} smith_track;

/* One run of explicit Euler. A row holds the states and then the past values. */
typedef struct {
    size_t substeps, index;
    smith_real step;
    smith_real *now;   /* a row */
    smith_real *rows;  /* those of the last whole step; the last is the limit from the left */
    smith_real *slope; /* at `now` */
    smith_real *carry; /* what rounding has taken from the states */
    smith_track *tracks;
} smith_level;

typedef struct smith_delay_work {
    const smith_delay_system *system;
    const smith_real *p;
    size_t width; /* of a row */
    smith_real start, end, step, longest_lag;
    smith_real step_numerator, step_denominator; /* so that three steps of 0.1 end at 0.3 */
    long iterations;                             /* 0 to iterate to convergence */
    bool uses_newton, may_jump;
    smith_status failure;
    smith_level *levels;
    smith_real *y, *spare, *guess; /* rows */
    smith_real *switch_errors, *branches, *new_branches;
    smith_real *correction, *update, *matrix, *pivots; /* for the algebraic equations */
    smith_real *signs, *new_signs;                     /* of the divisors */
    smith_real *slope_entries, *correction_entries;
    smith_real *mode, *image, *second, *second_image; /* for the watch on stability */
    smith_real excess, peak_slope, earlier_peak;
} smith_delay_work;

static inline void smith_delay_copy(smith_real *to, const smith_real *from, size_t count)
{
    for (size_t i = 0; i < count; i++)
        to[i] = from[i];
}

/* The largest size, or NaN. */
static inline smith_real smith_delay_norm(const smith_real *x, size_t count)
{
    smith_real norm = 0;
    for (size_t i = 0; i < count && !isnan(norm); i++)
        norm = smith_larger(norm, fabs(x[i]));
    return norm;
}

/* The length of a number of whole steps. */
static inline smith_real smith_delay_elapsed(const smith_delay_work *w, smith_real steps)
{
    return steps * w->step_numerator / w->step_denominator;
}

/* More than the rounding of any time up to t. */
static inline smith_real smith_delay_offset(const smith_delay_work *w, smith_real t)
{
    return 2 * SMITH_EPSILON * (fabs(t) + fabs(w->start) + w->longest_lag + w->step);
}

/* The number of whole steps from the start to t; within rounding of a whole number, it is that. */
static inline smith_real smith_delay_position(const smith_delay_work *w, smith_real t)
{
    const smith_real steps = (t - w->start) / w->step, nearest = round(steps);
    const smith_real gap = w->start + smith_delay_elapsed(w, nearest) - t;
    return fabs(gap) <= 2 * SMITH_EPSILON * (fabs(t) + fabs(w->start)) ? nearest : steps;
}

static inline void smith_delay_call(const smith_delay_work *w, smith_delay_function *function,
                                    smith_real t, smith_real s, const smith_real *row,
                                    smith_real *out)
{
    function(w->p, t, s, row, row + w->system->states, out);
}

/* A zero in x leaves out its column, whose entries may be infinite. */
static inline void smith_delay_multiply(smith_real *product, size_t rows,
                                        const smith_delay_pattern *pattern,
                                        const smith_real *entries, const smith_real *x)
{
    for (size_t i = 0; i < rows; i++)
        product[i] = 0;
    for (size_t e = 0; e < pattern->count; e++)
        if (x[pattern->columns[e]] != 0)
            product[pattern->rows[e]] += entries[e] * x[pattern->columns[e]];
}

/* smith_delay_layout.c. Sets run->work and run->steps. */
smith_status smith_delay_lay_out(smith_delay *run, void *workspace, size_t bytes,
                                 const smith_delay_system *system, const smith_real *lags,
                                 const smith_delay_options *options);

/* smith_delay_past.c. At each point a level recalls the past values, and records its states. */
smith_status smith_delay_history(const smith_delay_work *w, const smith_delay_options *options,
                                 smith_real t, smith_real s, smith_real *y);
smith_status smith_delay_fill(const smith_delay *run, const smith_delay_options *options);
void smith_delay_recall(const smith_delay_work *w, smith_level *level, smith_real t);
void smith_delay_record(const smith_delay_work *w, smith_level *level);
void smith_delay_recall_left(const smith_delay_work *w, const smith_level *level, smith_real t,
                             smith_real *row);
void smith_delay_record_left(const smith_delay_work *w, smith_level *level, smith_real *row);

/* smith_delay_sums.c. Sets a block: sums[b] = sum over j < count of table[count + b - j] values[j].
 * The count is a whole number of blocks. */
void smith_delay_convolve(smith_real *sums, const smith_real *table, const smith_real *values,
                          size_t count);

/* smith_delay_algebraic.c. The first two move a row along ker A until the equations hold. */
smith_status smith_delay_settle(smith_delay *run, smith_real t, smith_real s, smith_real *row);
smith_status smith_delay_newton(smith_delay *run, smith_real t, smith_real s, smith_real *row,
                                bool from_afar);

/* Factorises the Newton matrix. Returns the sign of its determinant, or 0 if it is singular. Sets
 * a bound on the factor by which a simple iteration contracts. */
int smith_delay_linearise(const smith_delay_work *w, smith_real t, smith_real s,
                          const smith_real *row, smith_real *contraction);

/* After that, moves a change of the states along ker A, so that the equations still hold. */
void smith_delay_project(const smith_delay_work *w, smith_real *change);

/* smith_delay_stability.c. To be called at each point of the grid. */
smith_status smith_delay_check_stability(smith_delay *run);

#endif
