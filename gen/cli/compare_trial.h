/* One run of `compare`, by the program that `solve` runs. */
#ifndef CLI_COMPARE_TRIAL_H
#define CLI_COMPARE_TRIAL_H

#include "model/model.h"
#include "report/comparison.h"
#include "scheme/scheme.h"

typedef struct {
    const model *model;
    string_list options; /* of `solve`, which all runs share. They set the times of the rows */
    fmpq_t atol_ratio;   /* atol over rtol */
} trial_problem;

typedef struct {
    fmpq_t value, exact;
    bool has_exact;
} trial_state;

/* Starts as {0}. */
typedef struct {
    measured_run run;    /* without its error */
    trial_state *states; /* of each row in turn */
    size_t count;
    string_list warnings;
} trial;

typedef struct {
    const scheme *scheme;
    const real_type *real;
    bool has_fixed_step;
    const fmpq *setting;   /* that step, or else rtol */
    const char *max_steps; /* as typed, or NULL */
} trial_plan;

/* Refuses what `solve` would refuse before it compiles. */
bool trial_check(const trial_problem *problem, trial_plan plan, fault *why);

/* False only for bad input: a run that fails says so in `run.failure`. */
bool trial_run(trial *result, const trial_problem *problem, trial_plan plan, fault *why);
void trial_clear(trial *result);

bool trial_is_exact(const trial *result);

/* The largest |value - true| / (|true| + atol_ratio). The true value is the exact one where there
 * is one, and otherwise the reference's. */
double trial_error(const trial *result, const trial *reference, const trial_problem *problem);

#endif
