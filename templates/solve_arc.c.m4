m4_dnl The main program of `solve --arc-length`. The stepper's time is the length of the curve, and
m4_dnl its last state is t.

#include "smith_hazard.h"

enum { CLOCK = SHOWN_STATES };

static bool is_before(const solve_run *run, smith_real a, smith_real b)
{
    return run->end >= run->start ? a < b : a > b;
}

/* Where f is infinite at a given t, the clock could rest there for ever while y runs on. */
static void leave_vertical(const solve_run *run, smith_driver *driver)
{
    smith_stepper *s = driver->stepper;
    if (smith_prepare(s) != SMITH_OK || fabs(s->slope[CLOCK]) > cbrt(SMITH_EPSILON))
        return;
    const smith_real span = run->end - run->start;
    s->y[CLOCK] += copysign(16 * SMITH_EPSILON * (fabs(s->y[CLOCK]) + fabs(span)), span);
    driver->control.step = sqrt(SMITH_EPSILON) * fabs(s->t);
    smith_restart(s);
}

/* If the curve runs out, it has gone to infinity in a finite time. */
static smith_status step_along(const solve_run *run, smith_driver *driver)
{
    smith_stepper *s = driver->stepper;
    if (s->statistics.steps >= run->options.max_steps)
        return SMITH_TOO_MANY_STEPS;
    if (driver->cut_step != 0 && smith_is_at_pole(s, &s->y[CLOCK], driver->cut_step))
        return SMITH_POLE;
    if (driver->cut_step != 0)
        leave_vertical(run, driver);
    return s->t == driver->t_end ? SMITH_STEP_TOO_SMALL : smith_driver_step(driver);
}

/* Steps until the clock reaches t, and bisects the last step for the point at which it does. */
static smith_status print_at(solve_run *run, smith_driver *driver, smith_real t)
{
    static smith_real y[MODEL_STATES];
    const smith_stepper *s = driver->stepper;
    while (is_before(run, s->y[CLOCK], t)) {
        const smith_status status = step_along(run, driver);
        if (status != SMITH_OK && is_before(run, s->y[CLOCK], t))
            return status;
        driver->pending = status; /* an event beyond t concerns only later rows */
        if (rows_follow_steps(run) && is_before(run, s->y[CLOCK], t) &&
            print_row(run, s->y[CLOCK], s->y) != SMITH_OK)
            return SMITH_STOPPED;
    }
    smith_real before = s->t_before, after = s->t;
    for (int halvings = 0; halvings < 2 * SMITH_REAL_BITS; halvings++) {
        const smith_real middle = before + (after - before) / 2;
        smith_interpolate(s, middle, y);
        *(is_before(run, y[CLOCK], t) ? &before : &after) = middle;
    }
    smith_interpolate(s, after, y);
    return print_row(run, t, y);
}

int main(int count, char **arguments)
{
    static solve_run run;
    smith_stepper s;
    smith_driver driver;
    if (!read_arguments(&run, count, arguments) ||
        !start_stepper(&run, &s, &driver, copysign(1 / SMITH_TINY, run.end - run.start)))
        return 2;
    smith_status status = SMITH_OK;
    if (rows_follow_steps(&run)) {
        status = print_at(&run, &driver, run.start);
        if (status == SMITH_OK && run.end != run.start)
            status = print_at(&run, &driver, run.end);
    }
    for (smith_real t; status == SMITH_OK && !rows_follow_steps(&run) && next_row_time(&run, &t);)
        status = print_at(&run, &driver, t);
    return finish(&run, &s, status, s.y[CLOCK]);
}
