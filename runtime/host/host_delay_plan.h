/* Starts runs of a delay stepper at any step, and says what is wrong with one. A function that
 * returns false has said why. */
#ifndef HOST_DELAY_PLAN_H
#define HOST_DELAY_PLAN_H

#include "host_delay_model.h"
#include "host_run.h"

/* The search for a step starts from so many. */
enum { DELAY_FIRST_STEPS = 128 };

typedef struct {
    host_run *run;
    const host_delay_model *model;
    const smith_delay_system *system;
    size_t width;   /* of a row: the states and the past values */
    smith_real end; /* the time of the last row */
    smith_real *lags, longest_lag;
    const smith_real *no_past; /* a zero for each past value */
    smith_real unit;           /* the step must divide it */
    /* The error of a run is estimated by its difference from a run at twice the step, times this.
     * 1 would do for an order of 1 or more, and 2.5 allows for one as low as 1/2. */
    smith_real margin;
} delay_plan;

typedef struct {
    smith_delay run;
    void *workspace;
} delay_attempt;

bool delay_plan_init(delay_plan *plan, host_run *run);
bool delay_step_divides_lags(const delay_plan *plan, smith_real step);

/* Sets the bytes of a run's workspace, which are limited in proportion to --max-steps. */
smith_status delay_measure(const delay_plan *plan, smith_real step, size_t *bytes);

/* The caller frees the workspace, whether or not this succeeds. */
smith_status delay_begin(delay_attempt *attempt, const delay_plan *plan, smith_real step);

bool delay_refuse_start(const delay_plan *plan, const smith_delay *run, smith_status status);
const char *delay_advice_on_instability(const delay_plan *plan, const smith_delay *run);

/* A length as --step would take it: a fraction, unless a decimal does as well. */
host_number delay_length_text(smith_real length);
#define LENGTH(length) (delay_length_text(length).digits)

#endif
