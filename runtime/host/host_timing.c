#include "host_timing.h"

#include "host_rows.h"
#include "host_trial.h"

/* The repeats go on for this long together, and one run of the second length needs none. */
static const double ENOUGH_SECONDS = 0.02, LONG_RUN = 0.2;

enum { FEWEST_REPEATS = 3 };

static void repeat_run(host_stepper *own)
{
    smith_status status = host_stepper_rewind(own, own->run->end);
    host_row_cursor row = {0};
    for (smith_real t = 0; status == SMITH_OK && host_next_row_time(own->run, &row, &t);)
        status = host_driver_sample(&own->history, &own->driver, t, own->y);
}

double host_least_seconds(host_stepper *own)
{
    const double first = host_seconds() - own->run->began;
    if (first > LONG_RUN)
        return first;
    const double start = host_seconds();
    double least = first, now = start;
    for (int count = 0; count < FEWEST_REPEATS || now - start < ENOUGH_SECONDS; count++) {
        const double before = now;
        repeat_run(own);
        now = host_seconds();
        least = now > before && now - before < least ? now - before : least;
    }
    return least;
}
