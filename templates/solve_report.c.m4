m4_dnl The start, rows and report of a `solve` program whose stepper is a smith_stepper.

static smith_status print_row(solve_run *run, smith_real t, const smith_real *y)
{
    static smith_real aux[MODEL_AUXILIARIES + 1];
    model_aux(run->parameters, t, y, aux);
    return print_values(run, t, y, aux);
}

static void report_corrections(const solve_run *run, const smith_stepper *s)
{
    enum { MOST_SHOWN = 8 };
    char digits[2][REAL_TEXT];
    for (int i = 0, shown = 0; i < SHOWN_STATES && shown < MOST_SHOWN; i++) {
        if (fabs(s->y[i] - run->y[i]) > sqrt(SMITH_EPSILON) * (fabs(s->y[i]) + SMITH_EPSILON)) {
            fprintf(stderr, "%s starts at %s rather than %s, to satisfy the algebraic equations\n",
                    COLUMN_NAMES[1 + i], shortest(digits[0], s->y[i]),
                    shortest(digits[1], run->y[i]));
            shown++;
        }
    }
}

/* False, once it has said why, if the start is refused. Other failures recur at the first step. */
static bool start_stepper(solve_run *run, smith_stepper *s, smith_driver *driver, smith_real end)
{
    static unsigned char workspace[MODEL_WORKSPACE_BYTES];
    smith_status status =
        model_init(s, workspace, sizeof workspace, run->parameters, run->start, run->y);
    if (status == SMITH_OK)
        status = smith_driver_init(driver, s, &run->options, end);
    const smith_status prepared = status == SMITH_OK ? smith_prepare(s) : SMITH_OK;
    if (prepared == SMITH_INCONSISTENT || prepared == SMITH_HIGH_INDEX)
        status = prepared;
    if (status != SMITH_OK) {
        fprintf(stderr, "stepsmith: cannot start: %s\n", smith_message(status));
        return false;
    }
    report_corrections(run, s);
    print_header();
    return true;
}

static void report_work(const smith_stepper *s)
{
    const smith_statistics *count = &s->statistics;
    fputs(s->method->scheme, stderr);
    if (s->method->lanes > 1)
        fprintf(stderr, " on the vector path (%d lanes)", s->method->lanes);
    else if (count->factorisations > 0)
        fputs(" on the plain path", stderr);
    fprintf(stderr, ": %ld steps, %ld rejected", count->steps, count->rejected);
    if (count->iterations > 0)
        fprintf(stderr, ", %ld iterations", count->iterations);
    fprintf(stderr, ", %ld evaluations", count->evaluations);
    if (count->factorisations > 0)
        fprintf(stderr, ", %ld factorisations", count->factorisations);
    if (count->pivoted > 0)
        fprintf(stderr, " (%ld with pivoting)", count->pivoted);
    if (count->switches > 0)
        fprintf(stderr, ", %ld switches", count->switches);
    if (count->events > 0)
        fprintf(stderr, ", %ld events", count->events);
    fputc('\n', stderr);
}

static const char *advice_on(const solve_run *run, smith_status status)
{
    if (status == SMITH_TOO_MANY_STEPS)
        return "; raise --max-steps, or try a scheme of higher order or better stability";
    if (status == SMITH_BAD_SPECTRUM)
        return "; try rkc with no --step, or radau:4";
    if (status == SMITH_TOLERANCE_TOO_SMALL)
        return "; loosen it, or choose a wider type with --real";
    if (run->options.step > 0 && status != SMITH_SLIDING && status != SMITH_EVENTS_PILE_UP)
        return "; try a shorter --step, or none";
    return "";
}

static int finish(const solve_run *run, const smith_stepper *s, smith_status status, smith_real t)
{
    if (!flush_rows())
        return 2;
    report_work(s);
    return conclude(run, status, t, advice_on(run, status));
}
