#include "host_arc.h"

#include "host_rows.h"
#include "host_stepper.h"
#include "smith_path.h"
#include "smith_pole.h"

static smith_real *clock_of(const host_stepper *own)
{
    return &own->stepper.y[own->stepper.size - 1];
}

/* Where f is infinite at a given t, the clock could rest there for ever while y runs on. Returns
 * whether it was moved. */
static bool leave_vertical(host_stepper *own)
{
    enum { ROUNDINGS = 16 };
    smith_stepper *s = &own->stepper;
    if (smith_prepare(s) != SMITH_OK || fabs(s->slope[s->size - 1]) > cbrt(SMITH_EPSILON))
        return false;
    const smith_real span = own->run->end - own->run->start;
    smith_real *clock = clock_of(own);
    *clock += copysign(ROUNDINGS * SMITH_EPSILON * (fabs(*clock) + fabs(span)), span);
    own->driver.control.step = sqrt(SMITH_EPSILON) * fabs(s->t);
    smith_restart(s);
    return true;
}

/* Lengths along the curve say nothing of the clock's rounding, so the run's span stands for them.
 */
static bool is_at_pole(host_stepper *own)
{
    return smith_is_at_pole(&own->stepper, clock_of(own), own->run->end - own->run->start);
}

/* Steps fail where the clock rounds to the very time at which f is infinite. A divisor's switch
 * lies just beyond that. */
static smith_status pass_vertical(host_stepper *own, smith_status failure)
{
    smith_stepper *s = &own->stepper;
    if (s->method->margin_count == 0)
        return failure;
    const smith_real clock = *clock_of(own);
    *clock_of(own) -= copysign(SMITH_EPSILON * clock, own->run->end - own->run->start);
    smith_restart(s);
    if (is_at_pole(own))
        failure = SMITH_POLE;
    else if (leave_vertical(own) && smith_has_left_branch(s))
        return smith_driver_step(&own->driver);
    *clock_of(own) = clock;
    return failure;
}

/* If the curve runs out, it has gone to infinity in a finite time. */
static smith_status step_along(host_stepper *own)
{
    smith_stepper *s = &own->stepper;
    smith_driver *driver = &own->driver;
    if (s->statistics.steps >= own->run->options.max_steps)
        return SMITH_TOO_MANY_STEPS;
    if (driver->cut_step != 0 && is_at_pole(own))
        return SMITH_POLE;
    if (driver->cut_step != 0)
        leave_vertical(own);
    const smith_status status =
        s->t == driver->t_end ? SMITH_STEP_TOO_SMALL : smith_driver_step(driver);
    return status == SMITH_NOT_FINITE ? pass_vertical(own, status) : status;
}

typedef struct {
    const host_stepper *own;
    smith_real t;
} row_search;

/* Leaves the states at that length in the row. */
static bool has_reached(void *context, smith_real length)
{
    const row_search *search = context;
    const host_stepper *own = search->own;
    smith_interpolate(&own->stepper, length, own->y);
    return !host_is_before(own->run, own->y[own->stepper.size - 1], search->t);
}

/* Steps until the clock reaches t, and searches the last step for the point at which it does. */
static smith_status print_at(host_stepper *own, smith_real t)
{
    host_run *run = own->run;
    const smith_stepper *s = &own->stepper;
    const smith_real *clock = clock_of(own);
    while (host_is_before(run, *clock, t)) {
        const smith_status status = step_along(own);
        if (status != SMITH_OK && host_is_before(run, *clock, t))
            return status;
        own->driver.pending = status; /* an event beyond t concerns only later rows */
        if (host_rows_follow_steps(run) && host_is_before(run, *clock, t) &&
            host_print_row(run, run->parameters, *clock, s->y) != SMITH_OK)
            return SMITH_STOPPED;
    }
    row_search search = {own, t};
    has_reached(&search, smith_find_crossing(has_reached, &search, s->t_before, s->t,
                                             smith_finest_part(s->t - s->t_before)));
    return host_print_row(run, run->parameters, t, own->y);
}

int host_solve_along_arc(host_run *run)
{
    host_stepper own;
    if (!host_stepper_start(&own, run, copysign(1 / SMITH_TINY, run->end - run->start)))
        return HOST_BAD_INPUT;
    smith_status status = SMITH_OK;
    host_row_cursor row = {.has_ended = host_rows_follow_steps(run)};
    if (host_rows_follow_steps(run)) {
        status = print_at(&own, run->start);
        if (status == SMITH_OK && run->end != run->start)
            status = print_at(&own, run->end);
    }
    for (smith_real t = 0; status == SMITH_OK && host_next_row_time(run, &row, &t);)
        status = print_at(&own, t);
    return host_stepper_finish(&own, status, *clock_of(&own));
}
