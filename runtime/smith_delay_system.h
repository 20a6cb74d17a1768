/* What an emitted delay stepper hands to the runtime. With the columns of N spanning ker A, one
 * Euler step is y += h slope(y), followed by y += N correction(y) until that is zero. */
#ifndef SMITH_DELAY_SYSTEM_H
#define SMITH_DELAY_SYSTEM_H

#include "smith_delay.h"

#define smith_delay_size SMITH_TYPED(smith_delay_size)
#define smith_delay_init SMITH_TYPED(smith_delay_init)
#define smith_delay_parts SMITH_TYPED(smith_delay_parts)
#define smith_delay_fit SMITH_TYPED(smith_delay_fit)
#define smith_delay_fraction SMITH_TYPED(smith_delay_fraction)

/* Switches that depend on time alone read s, which lies a rounding error to one side of t. */
typedef void smith_delay_function(const smith_real *p, smith_real t, smith_real s,
                                  const smith_real *y, const smith_real *past, smith_real *out);

typedef enum {
    SMITH_DELAYED,
    SMITH_CONVOLVED, /* an integral whose kernel depends on t - s alone */
    SMITH_INTEGRATED
} smith_past_kind;

typedef struct {
    size_t state;
    smith_past_kind kind;
} smith_past;

/* The places of a sparse matrix's entries. */
typedef struct {
    size_t count;
    const size_t *rows, *columns;
} smith_delay_pattern;

typedef struct {
    size_t levels;
    const size_t *substeps;
    const smith_real *weights;
    const smith_real *dense; /* levels - 1 for each point inside a step */

    size_t states, constraints, pasts, branches;
    const smith_past *past;
    const bool *has_history; /* for each state; if not, its algebraic part is only a guess */
    bool switches_in_time;
    const smith_real *defaults;
    void (*start)(const smith_real *p, smith_real t, smith_real *y);
    smith_delay_function *history, *slope, *correction;
    smith_delay_function *residual; /* the algebraic equations, as the model has them */
    smith_delay_function *branch;   /* the values of the switches */
    smith_delay_function *slope_jacobian, *correction_jacobian;
    smith_delay_pattern slope_pattern, correction_pattern, null_pattern;
    const smith_real *null_entries; /* of N */
    /* Replaces each of `count` values of s by the kernel of one integral. */
    void (*kernel)(const smith_real *p, size_t past, smith_real t, size_t count, smith_real *k);
    /* The signs of the divisors that depend on time alone. Where one changes there may be a pole.
     */
    size_t divisors;
    smith_delay_function *divisor_signs;
} smith_delay_system;

/* `lags` has one for each past value. */
smith_status smith_delay_size(const smith_delay_system *system, const smith_real *lags,
                              const smith_delay_options *options, size_t *bytes);
smith_status smith_delay_init(smith_delay *run, void *workspace, size_t bytes,
                              const smith_delay_system *system, const smith_real *lags,
                              const smith_delay_options *options);

/* The whole number of steps in a length, or -1 if there is none. */
smith_real smith_delay_parts(smith_real length, smith_real step);

/* The longest step up to `bound` that divides a result of smith_delay_common_step, or 0. */
smith_real smith_delay_fit(smith_real common, smith_real bound);

/* The least denominator, up to SMITH_DELAY_MAX_PARTS, among the convergents of a positive value
 * that lie within `slack` of it; 0 if there is none. */
smith_real smith_delay_fraction(smith_real value, smith_real slack);

#endif
