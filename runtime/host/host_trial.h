/* What a run prints for `compare`, if it has the argument `trial`. After the header, each line is
 *
 *     state VALUE [EXACT]   for each state of each row in turn; EXACT only where the model gives it
 *     work STEPS REJECTED EVALUATIONS FACTORISATIONS SECONDS   once, at the end */
#ifndef HOST_TRIAL_H
#define HOST_TRIAL_H

#include "host_run.h"

/* A clock for differences. */
double host_seconds(void);

smith_status host_trial_row(const host_run *run, const smith_real *parameters, smith_real t,
                            const smith_real *y);
void host_trial_work(const smith_statistics *count, double seconds);

#endif
