/* A further run of the same problem, which prints nothing, and notes what it finds near each of the
 * recorded rows. */
#ifndef HOST_RERUN_H
#define HOST_RERUN_H

#include "host_check.h"
#include "host_history.h"

typedef struct host_rerun {
    const host_run *run;
    smith_stepper stepper;
    void *workspace;
    host_history history;
    smith_real *y, *aux, *rtols, *atols;

    /* Set by the caller. Each row has a window of times, which is `lag` times as wide on either
     * side as the row is far from the start. */
    const host_subject *subject;
    smith_real rtol, lag;
    smith_real finest; /* of the factors that will be tried */
    long max_steps, fewest_steps;
    size_t nudged; /* this state is raised by `nudge` half way to the last row */
    smith_real nudge;

    /* For each row and column: the value, and its range over the window. */
    smith_real *values, *lows, *highs;
    size_t rows_reached;
    smith_real *peaks; /* of each column, over all steps */
    smith_real *lost;  /* for each state, the integral of what rounding took from its rate */
} host_rerun;

/* One serves for any number of runs. */
host_rerun *host_rerun_new(const host_run *run);

/* Runs with the tolerances scaled by this factor, and returns whether it reached the last row. */
bool host_rerun_at(host_rerun *again, smith_real factor);

#endif
