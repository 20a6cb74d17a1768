/* A run, as its arguments ask for it. Each is NAME=VALUE, or NAME.INDEX=VALUE for one item of an
 * array, and they may come in any order. A number that is left out is 0.
 *
 *     start, end                        the interval
 *     at, stop                          repeated, in the order of the run: times of rows, and stops
 *     grid-start, grid-step, grid-unit  with no `at`, row k is at (start + k step) / unit
 *     rtol, atol, step, max-step, max-steps
 *     parameter.I, state.I              in place of the model's own values
 *     rtol.I, atol.I, nonnegative.I     for one state; `nonnegative` alone is for all
 *     check                             as host_check.h says
 *     column                            repeated, from 0 up: print only these columns
 *     trial                             print for `compare`, as host_trial.h says
 *
 * Each way to solve may read more. */
#ifndef HOST_RUN_H
#define HOST_RUN_H

#include "host_model.h"
#include "host_text.h"
#include "smith_control.h"

/* The printed rows, each as its time, states and past values. Of very many it holds the last, and
 * others at even intervals. */
typedef struct {
    smith_real *rows;
    size_t count, room;
    size_t seen, stride;
} host_record;

/* What the printed rows have shown. */
typedef struct {
    smith_real worst_error, worst_time; /* against the exact solution */
    size_t worst_state;
    smith_real *peaks;       /* the largest size of each state, at the start or in a row */
    size_t undefined_column; /* the first that was not finite, or 0 */
    smith_real undefined_time;
    smith_real *aux, *exact; /* room for those of one row */
    host_record record;
    double checked_work;
} host_findings;

struct host_run {
    const host_model *model;
    char *const *arguments; /* up to a NULL */
    smith_real start, end;
    smith_real *parameters, *y;
    smith_options options;
    smith_real *rtols, *atols; /* for every state, whether or not the options have them */
    smith_real *times;         /* of the rows, if any were given */
    size_t time_count;
    smith_real *columns; /* the places of those to print, if any were given */
    size_t column_count;
    host_wide grid_start, grid_step, grid_unit;
    bool is_trial;
    int check;    /* 1 forces it, and -1 forbids it */
    double began; /* by host_seconds */
    host_findings found;
    struct host_rerun *rerun; /* made when it is first needed */
};

/* False, once it has said why, if the run cannot start. */
bool host_run_init(host_run *run, const host_model *model, char *const *arguments);

/* The value of NAME, or of NAME.INDEX, or NULL. */
const char *host_argument(const host_run *run, const char *name);
const char *host_item(const host_run *run, const char *name, size_t index);

host_wide host_setting(const host_run *run, const char *name);

/* The initial values for these parameters: the model's own, unless the arguments set them. */
void host_start_values(const host_run *run, const smith_real *parameters, smith_real *y);

static inline bool host_is_before(const host_run *run, smith_real a, smith_real b)
{
    return run->end >= run->start ? a < b : a > b;
}

/* The time of the last row. */
static inline smith_real host_last_time(const host_run *run)
{
    return run->time_count > 0 ? run->times[run->time_count - 1] : run->end;
}

#endif
