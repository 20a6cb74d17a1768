/* Checks the printed rows against further runs. `check=1` forces this and `check=-1` forbids it;
 * otherwise it is done while it costs little. */
#ifndef HOST_CHECK_H
#define HOST_CHECK_H

#include "host_run.h"

/* The run that is checked, whose rows are in run->found.record. */
typedef struct {
    const smith_real *parameters, *y;
    const smith_statistics *work;
    const char *instance; /* "", or which of a sweep */
} host_subject;

/* Whether a run that did this work is to be checked. Its cost is then taken from the budget. */
bool host_check_is_due(host_run *run, const smith_statistics *work);

/* Warns of the first value in doubt, and returns whether there was one. */
bool host_check(host_run *run, const host_subject *subject);

#endif
