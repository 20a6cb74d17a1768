#include "host_stepper.h"

#include <string.h>

#include "host_memory.h"
#include "host_report.h"
#include "host_rows.h"

static void use_threads(const host_model *model, smith_stepper *s)
{
    enum { MOST_THREADS = 1000 };
    const char *asked = getenv("OMP_NUM_THREADS");
    const long threads = asked != NULL ? strtol(asked, NULL, 10) : 1;
    if (threads > 1 && model->use_threads != NULL &&
        model->use_threads(s, threads < MOST_THREADS ? (int)threads : MOST_THREADS) != SMITH_OK)
        host_complain("the C compiler has no OpenMP, so this runs on one thread");
}

smith_status host_stepper_rewind(host_stepper *own, smith_real end)
{
    const host_run *run = own->run;
    const host_model *model = run->model;
    smith_stepper *s = &own->stepper;
    const smith_status status =
        model->init(s, own->workspace, model->workspace_bytes, run->parameters, run->start, run->y);
    if (status != SMITH_OK)
        return status;
    use_threads(model, s);
    return host_driver_init(&own->history, &own->driver, s, &run->options, end);
}

bool host_stepper_start(host_stepper *own, host_run *run, smith_real end)
{
    const host_model *model = run->model;
    smith_stepper *s = &own->stepper;
    *own = (host_stepper){.run = run,
                          .workspace = host_new(model->workspace_bytes, 1),
                          .history = {.model = model},
                          .y = host_new_reals(host_value_count(model))};
    smith_status status = host_stepper_rewind(own, end);
    const smith_status prepared = status == SMITH_OK ? smith_prepare(s) : SMITH_OK;
    if (prepared == SMITH_INCONSISTENT || prepared == SMITH_HIGH_INDEX ||
        prepared == SMITH_NEGATIVE_LAG)
        status = prepared;
    if (status != SMITH_OK)
        return host_complain("cannot start: %s", smith_message(status));
    memcpy(own->y, s->y, model->states * sizeof *s->y);
    if (model->history != NULL)
        model->history(run->parameters, run->start, own->y);
    host_report_start(run, s->y, own->y);
    host_print_header(run);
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

int host_stepper_finish(const host_stepper *own, smith_status status, smith_real t)
{
    if (!host_flush_rows())
        return HOST_BAD_INPUT;
    host_report_warning(&own->stepper.statistics, "");
    report_work(&own->stepper);
    return host_conclude(own->run, status, t, host_advice(own->run, status));
}
