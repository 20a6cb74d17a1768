#include "host_time.h"

#include "host_check.h"
#include "host_rows.h"
#include "host_stepper.h"
#include "host_timing.h"
#include "host_trial.h"

static smith_status print_at(host_stepper *own, smith_real t)
{
    /* The driver's limit is for one call, and --max-steps for the run. */
    own->driver.max_steps = own->run->options.max_steps - own->stepper.statistics.steps;
    const smith_status status = smith_driver_sample(&own->driver, t, own->y);
    return status == SMITH_OK ? host_print_row(own->run, own->run->parameters, t, own->y) : status;
}

static smith_status print_steps(host_stepper *own)
{
    const smith_stepper *s = &own->stepper;
    smith_status status = host_print_row(own->run, own->run->parameters, s->t, s->y);
    while (status == SMITH_OK && s->t != own->run->end) {
        if (s->statistics.steps >= own->run->options.max_steps)
            return SMITH_TOO_MANY_STEPS;
        const smith_real last_time = s->t;
        status = smith_driver_step(&own->driver);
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
