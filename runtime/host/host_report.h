/* What every way to solve says of its run on standard error. */
#ifndef HOST_REPORT_H
#define HOST_REPORT_H

#include "host_run.h"

/* Names the states whose start `y` differs from what was given, or from the end of any history. */
void host_report_start(const host_run *run, const smith_real *y, const smith_real *history);

/* Passes on a stepper's warning, if it has one. `instance` is "", or says which of a sweep. */
void host_report_warning(const smith_statistics *statistics, const char *instance);

/* What to try after a failure, as a clause that follows its message. */
const char *host_advice(const host_run *run, smith_status status);

/* Reports what the rows have shown, and any failure at the time t. Returns the exit code. */
int host_conclude(const host_run *run, smith_status status, smith_real t, const char *advice);

#endif
