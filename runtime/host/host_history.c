#include "host_history.h"

#include "host_memory.h"

enum { FIRST_BYTES = 1 << 16 };

smith_status host_driver_init(host_history *own, smith_driver *driver, smith_stepper *s,
                              const smith_options *options, smith_real t_end)
{
    const smith_status status = own->memory != NULL
                                    ? own->model->use_history(s, own->memory, own->bytes, own->span)
                                    : SMITH_OK;
    return status == SMITH_OK ? smith_driver_init(driver, s, options, t_end) : status;
}

/* Whether the call that gave this status may now be repeated. */
static bool has_grown(host_history *own, smith_stepper *s, smith_status status)
{
    if (status == SMITH_HISTORY_LOST)
        own->span = (smith_real)INFINITY;
    if (status != SMITH_HISTORY_FULL)
        return false;
    do {
        own->bytes = own->bytes > 0 ? 2 * own->bytes : FIRST_BYTES;
        own->memory = host_new(own->bytes, 1);
    } while (own->model->use_history(s, own->memory, own->bytes, own->span) ==
             SMITH_SMALL_WORKSPACE);
    return true;
}

smith_status host_driver_step(host_history *own, smith_driver *driver)
{
    smith_status status = smith_driver_step(driver);
    while (has_grown(own, driver->stepper, status))
        status = smith_driver_step(driver);
    return status;
}

smith_status host_driver_sample(host_history *own, smith_driver *driver, smith_real t,
                                smith_real *y)
{
    const long limit = driver->max_steps, before = driver->stepper->statistics.steps;
    smith_status status = smith_driver_sample(driver, t, y);
    while (has_grown(own, driver->stepper, status)) {
        driver->max_steps = limit - (driver->stepper->statistics.steps - before);
        status = smith_driver_sample(driver, t, y);
    }
    driver->max_steps = limit;
    return status;
}
