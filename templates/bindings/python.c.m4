m4_dnl Ends NAME.c where there is a NAME.py.
m4_dnl   T_name, T_NAME

/* ---- For T_name.py, which defines this macro ---- */

#ifdef SMITH_FOR_PYTHON
/* The module knows the members before the stepper. */
typedef struct {
    smith_real t_start, t_end, rtol, atol;
    const smith_real *parameters, *y, *atols;
    const smith_real *times; /* NULL for the start and the end of every step */
    smith_real *rows;        /* each has t and the states */
    size_t room, count;      /* of rows */
    smith_real t_reached;
    const char *warning;
    long evaluations, jacobians, factorisations;
    smith_stepper stepper;
    smith_driver driver;
    unsigned char workspace[T_NAME«»_WORKSPACE_BYTES];
} python_run;

size_t smith_python_bytes(void);
int smith_python_fill(python_run *run);

size_t smith_python_bytes(void)
{
    return sizeof(python_run);
}

static smith_status python_start(python_run *run)
{
    const smith_options options = {.rtol = run->rtol, .atol = run->atol, .atols = run->atols};
    const smith_status status = T_name«»_init(
        &run->stepper, run->workspace, sizeof run->workspace, run->parameters, run->t_start, run->y);
    return status == SMITH_OK
               ? smith_driver_init(&run->driver, &run->stepper, &options, run->t_end)
               : status;
}

static smith_status python_add_row(python_run *run)
{
    smith_stepper *s = &run->stepper;
    smith_real *row = run->rows + run->count * (T_NAME«»_STATES + 1);
    if (run->times == NULL && run->count > (size_t)SMITH_DEFAULT_MAX_STEPS)
        return SMITH_TOO_MANY_STEPS;
    smith_status status =
        run->times == NULL && run->count > 0 ? smith_driver_step(&run->driver) : SMITH_OK;
    row[0] = run->times != NULL ? run->times[run->count] : s->t;
    if (status == SMITH_OK)
        status = smith_driver_sample(&run->driver, row[0], row + 1);
    run->count += status == SMITH_OK;
    return status;
}

/* Adds rows until the end, or a failure, or else returns 1 for more room. The run starts zeroed. */
int smith_python_fill(python_run *run)
{
    smith_stepper *s = &run->stepper;
    smith_status status = run->count == 0 ? python_start(run) : SMITH_OK;
    while (status == SMITH_OK && run->count < run->room &&
           (run->times != NULL || run->count == 0 || s->t != run->t_end))
        status = python_add_row(run);
    if (status == SMITH_OK && run->times != NULL) {
        /* As in SciPy, success is that of the whole interval. The last row is spare. */
        status = smith_driver_sample(&run->driver, run->t_end,
                                     run->rows + run->room * (T_NAME«»_STATES + 1));
    }
    run->t_reached = s->t;
    if (s->statistics.warning != SMITH_NO_WARNING)
        run->warning = smith_warning_message(s->statistics.warning);
    run->evaluations = s->statistics.evaluations;
    run->jacobians = s->statistics.jacobians;
    run->factorisations = s->statistics.factorisations;
    return status == SMITH_OK && s->t != run->t_end ? 1 : status;
}
#endif
