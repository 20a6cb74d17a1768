#include "host_report.h"

static bool differ(smith_real a, smith_real b)
{
    return fabs(a - b) > sqrt(SMITH_EPSILON) * (fabs(a) + SMITH_EPSILON) + 256 * SMITH_EPSILON;
}

void host_report_start(const host_run *run, const smith_real *y, const smith_real *history)
{
    enum { MOST_SHOWN = 8 };
    for (size_t i = 0, shown = 0; i < run->model->shown_states && shown < MOST_SHOWN; i++) {
        const bool is_corrected = differ(y[i], run->y[i]);
        if (!is_corrected && !differ(y[i], history[i]))
            continue;
        fprintf(stderr,
                is_corrected
                    ? "%s starts at %s rather than %s, to satisfy the algebraic equations\n"
                    : "%s starts at %s, while its history ends at %s\n",
                run->model->columns[1 + i], SHORTEST(y[i]),
                SHORTEST(is_corrected ? run->y[i] : history[i]));
        shown++;
    }
}

void host_report_warning(const smith_statistics *statistics, const char *instance)
{
    if (statistics->warning != SMITH_NO_WARNING)
        host_complain("warning: %s%s at t = %s", instance,
                      smith_warning_message(statistics->warning),
                      SHORTEST(statistics->warning_time));
}

const char *host_advice(const host_run *run, smith_status status)
{
    if (status == SMITH_TOO_MANY_STEPS)
        return "; raise --max-steps, or try a scheme of higher order or better stability, or "
               "--real quad if rounding in the rates may be keeping the steps short";
    if (status == SMITH_BAD_SPECTRUM)
        return "; try rkc with no --step, or radau:4";
    if (status == SMITH_TOLERANCE_TOO_SMALL)
        return "; loosen it, or choose a wider type with --real";
    if (status == SMITH_COARSE_TIME)
        return "; start nearer to t = 0, or choose a wider type with --real";
    if (run->options.step > 0 && status != SMITH_SLIDING && status != SMITH_EVENTS_PILE_UP &&
        status != SMITH_POLE)
        return "; try a shorter --step, or none";
    return "";
}

/* The default atol suits states of ordinary size, and a model's units may make them far smaller. */
static void warn_of_small_states(const host_run *run)
{
    size_t count = 0, first = 0;
    for (size_t i = run->model->shown_states; i-- > 0;) {
        if (run->found.peaks[i] > 0 && run->found.peaks[i] < run->atols[i]) {
            first = i;
            count++;
        }
    }
    if (count == 0 || run->options.step > 0)
        return;
    fprintf(stderr, "stepsmith: warning: %s", run->model->columns[1 + first]);
    if (count > 1)
        fprintf(stderr, ", like %zu more,", count - 1);
    fprintf(stderr, " is below atol = %g in every row, so may have no correct digit; see --atol\n",
            (double)run->atols[first]);
}

static void report_error(const host_run *run)
{
    const host_findings *found = &run->found;
    fprintf(stderr, "largest error: %.3e", (double)found->worst_error);
    if (found->worst_error != 0)
        fprintf(stderr, " in %s at t = %s", run->model->columns[1 + found->worst_state],
                SHORTEST(found->worst_time));
    fputc('\n', stderr);
}

int host_conclude(const host_run *run, smith_status status, smith_real t, const char *advice)
{
    warn_of_small_states(run);
    if (run->found.undefined_column > 0)
        host_complain("warning: %s is not finite at t = %s",
                      run->model->columns[run->found.undefined_column],
                      SHORTEST(run->found.undefined_time));
    if (run->model->exact != NULL)
        report_error(run);
    if (status == SMITH_OK)
        return HOST_DONE;
    host_complain("integration failed at t = %s: %s%s", SHORTEST(t), smith_message(status), advice);
    return HOST_FAILED;
}
