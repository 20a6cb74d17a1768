#include "smith_driver.h"

#include "smith_switch.h"

/* A switch within this part of a step has made no progress. */
static const smith_real STALLED = (smith_real)1e-7;
enum { MAX_STALLED_SWITCHES = 100 };

smith_status smith_driver_init(smith_driver *driver, smith_stepper *s, const smith_options *options,
                               smith_real t_end)
{
    if (!isfinite(t_end - s->t) || !(options->step >= 0 && isfinite(options->step)) ||
        options->max_steps < 0)
        return SMITH_BAD_ARGUMENT;
    *driver = (smith_driver){
        .stepper = s,
        .t_start = s->t,
        .t_end = t_end,
        .fixed_step = copysign(options->step, t_end - s->t),
        .max_steps = options->max_steps > 0 ? options->max_steps : SMITH_DEFAULT_MAX_STEPS,
    };
    return options->step > 0 ? SMITH_OK : smith_control_init(&driver->control, s, options);
}

static bool is_before(const smith_driver *driver, smith_real a, smith_real b)
{
    return driver->t_end >= driver->t_start ? a < b : a > b;
}

/* Grid times come from the start and an index, so that rounding does not build up. */
static smith_status fixed_step(smith_driver *driver)
{
    smith_stepper *s = driver->stepper;
    if (!is_before(driver, s->t, driver->t_start + driver->grid_index * driver->fixed_step))
        driver->grid_index++;
    smith_real t_next = driver->t_start + driver->grid_index * driver->fixed_step;
    const smith_real rounding = 4 * SMITH_EPSILON * (fabs(driver->t_start) + fabs(driver->t_end));
    if (!is_before(driver, t_next, driver->t_end) || fabs(driver->t_end - t_next) <= rounding)
        t_next = driver->t_end;
    return is_before(driver, s->t, t_next) ? smith_step_to(s, t_next) : SMITH_STEP_TOO_SMALL;
}

smith_status smith_driver_step(smith_driver *driver)
{
    smith_stepper *s = driver->stepper;
    if (!is_before(driver, s->t, driver->t_end))
        return SMITH_BAD_ARGUMENT;
    if (driver->stalled_switches > MAX_STALLED_SWITCHES + s->method->margin_count)
        return SMITH_SLIDING;
    const smith_status status = driver->fixed_step != 0
                                    ? fixed_step(driver)
                                    : smith_control_step(&driver->control, s, driver->t_end);
    if (status != SMITH_OK || s->method->margin_count == 0)
        return status;
    const smith_real step = fabs(s->t - s->t_before);
    const bool switched = smith_cut_at_switch(s, &driver->switch_spacing);
    const smith_real progress = fabs(s->t - s->t_before);
    const bool stalled = progress <= smith_larger(STALLED * step, 64 * SMITH_EPSILON * fabs(s->t));
    driver->stalled_switches = switched && stalled ? driver->stalled_switches + 1 : 0;
    if (switched)
        driver->control.step = smith_smaller(driver->control.step, step);
    return SMITH_OK;
}

static smith_status step_until(smith_driver *driver, smith_real t)
{
    smith_status status = SMITH_OK;
    for (long steps = 0; status == SMITH_OK && is_before(driver, driver->stepper->t, t); steps++)
        status = steps < driver->max_steps ? smith_driver_step(driver) : SMITH_TOO_MANY_STEPS;
    return status;
}

smith_status smith_driver_sample(smith_driver *driver, smith_real t, smith_real *y)
{
    if (is_before(driver, driver->t_end, t))
        return SMITH_BAD_ARGUMENT;
    const smith_status status = step_until(driver, t);
    return status == SMITH_OK ? smith_interpolate(driver->stepper, t, y) : status;
}

smith_status smith_solve(smith_stepper *s, const smith_options *options, smith_real t_end)
{
    smith_driver driver;
    const smith_status status = smith_driver_init(&driver, s, options, t_end);
    return status == SMITH_OK ? step_until(&driver, t_end) : status;
}
