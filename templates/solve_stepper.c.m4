m4_dnl The main program of `solve`, through the runtime's driver.

static smith_status print_steps(solve_run *run, smith_driver *driver)
{
    static smith_real y[MODEL_STATES];
    const smith_stepper *s = driver->stepper;
    smith_status status = print_row(run, s->t, s->y);
    while (status == SMITH_OK && s->t != run->end) {
        if (s->statistics.steps >= run->options.max_steps)
            return SMITH_TOO_MANY_STEPS;
        status = smith_driver_step(driver);
        if (status == SMITH_OK)
            status = smith_driver_sample(driver, s->t, y);
        if (status == SMITH_OK)
            status = print_row(run, s->t, y);
    }
    return status;
}

static smith_status print_samples(solve_run *run, smith_driver *driver)
{
    static smith_real y[MODEL_STATES];
    smith_status status = SMITH_OK;
    for (smith_real t; status == SMITH_OK && next_row_time(run, &t);) {
        /* The driver's limit is for one call, and --max-steps for the run. */
        driver->max_steps = run->options.max_steps - driver->stepper->statistics.steps;
        status = smith_driver_sample(driver, t, y);
        if (status == SMITH_OK)
            status = print_row(run, t, y);
    }
    return status;
}

int main(int count, char **arguments)
{
    static solve_run run;
    smith_stepper s;
    smith_driver driver;
    if (!read_arguments(&run, count, arguments) || !start_stepper(&run, &s, &driver, run.end))
        return 2;
    const smith_status status =
        rows_follow_steps(&run) ? print_steps(&run, &driver) : print_samples(&run, &driver);
    return finish(&run, &s, status, s.t);
}
