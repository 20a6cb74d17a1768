#include "host_timing.h"

#include "host_memory.h"
#include "host_rows.h"
#include "host_trial.h"

/* The repeats go on for this long together, and one run of the second length needs none. */
static const double ENOUGH_SECONDS = 0.02, LONG_RUN = 0.2;

enum { FEWEST_REPEATS = 3 };

static void repeat_run(const host_run *run, void *workspace, smith_real *y)
{
    smith_stepper s;
    smith_driver driver;
    smith_status status = run->model->init(&s, workspace, run->model->workspace_bytes,
                                           run->parameters, run->start, run->y);
    if (status == SMITH_OK)
        status = smith_driver_init(&driver, &s, &run->options, run->end);
    host_row_cursor row = {0};
    for (smith_real t = 0; status == SMITH_OK && host_next_row_time(run, &row, &t);)
        status = smith_driver_sample(&driver, t, y);
}

double host_least_seconds(const host_stepper *own)
{
    const double first = host_seconds() - own->run->began;
    if (first > LONG_RUN)
        return first;
    void *workspace = host_new(own->run->model->workspace_bytes, 1);
    const double start = host_seconds();
    double least = first, now = start;
    for (int count = 0; count < FEWEST_REPEATS || now - start < ENOUGH_SECONDS; count++) {
        const double before = now;
        repeat_run(own->run, workspace, own->y);
        now = host_seconds();
        least = now > before && now - before < least ? now - before : least;
    }
    return least;
}
