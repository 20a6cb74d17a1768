#include "host_time.h"

#include <string.h>

#include "host_check.h"
#include "host_rows.h"
#include "host_stepper.h"
#include "host_timing.h"
#include "host_trial.h"

static smith_status print_row(host_stepper *own, smith_real t)
{
    host_add_past(own->run->model, &own->stepper, t, own->y);
    return host_print_row(own->run, own->run->parameters, t, own->y);
}

static smith_status sample(host_stepper *own, smith_real t)
{
    /* The driver's limit is for one call, and --max-steps for the run. */
    own->driver.max_steps = own->run->options.max_steps - own->stepper.statistics.steps;
    return host_driver_sample(&own->history, &own->driver, t, own->y);
}

/* If a lag has outgrown the history, the same steps are taken again, and all are kept. */
static smith_status recover(host_stepper *own, smith_status status, smith_real t)
{
    if (status != SMITH_HISTORY_LOST)
        return status;
    status = host_stepper_rewind(own, own->run->end);
    return status == SMITH_OK ? sample(own, t) : status;
}

static smith_status print_at(host_stepper *own, smith_real t)
{
    const smith_status status = recover(own, sample(own, t), t);
    return status == SMITH_OK ? print_row(own, t) : status;
}

static smith_status print_steps(host_stepper *own)
{
    const smith_stepper *s = &own->stepper;
    memcpy(own->y, s->y, s->size * sizeof *s->y);
    smith_status status = print_row(own, s->t);
    while (status == SMITH_OK && s->t != own->run->end) {
        if (s->statistics.steps >= own->run->options.max_steps)
            return SMITH_TOO_MANY_STEPS;
        const smith_real last_time = s->t;
        status = recover(own, host_driver_step(&own->history, &own->driver), last_time);
        if (status == SMITH_OK && s->t != last_time)
            status = print_at(own, s->t);
    }
    return status;
}

static smith_status print_samples(host_stepper *own)
{
    smith_status status = SMITH_OK;
    host_row_cursor row = {0};
    for (smith_real t = 0; status == SMITH_OK && host_next_row_time(own->run, &row, &t);)
        status = print_at(own, t);
    return status;
}

int host_solve_in_time(host_run *run)
{
    host_stepper own;
    if (!host_stepper_start(&own, run, run->end))
        return HOST_BAD_INPUT;
    const smith_status status =
        host_rows_follow_steps(run) ? print_steps(&own) : print_samples(&own);
    if (run->is_trial && status == SMITH_OK)
        host_trial_work(&own.stepper.statistics, host_least_seconds(&own));
    const smith_statistics *work = &own.stepper.statistics;
    if (status == SMITH_OK && fflush(stdout) == 0 && host_check_is_due(run, work))
        host_check(run, &(host_subject){run->parameters, run->y, work, ""});
    return host_stepper_finish(&own, status, own.stepper.t);
}
