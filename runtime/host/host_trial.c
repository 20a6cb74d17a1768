#include "host_trial.h"

#include <time.h>

double host_seconds(void)
{
    /* Counted from the first call, since a double could not hold the nanoseconds of a date. */
    static time_t origin;
    struct timespec now = {0, 0};
    timespec_get(&now, TIME_UTC);
    origin = origin != 0 ? origin : now.tv_sec;
    return difftime(now.tv_sec, origin) + 1e-9 * (double)now.tv_nsec;
}

smith_status host_trial_row(const host_run *run, const smith_real *parameters, smith_real t,
                            const smith_real *y)
{
    const host_model *model = run->model;
    smith_real *exact = run->found.exact;
    for (size_t i = 0; i < model->states; i++)
        exact[i] = (smith_real)NAN;
    if (model->exact != NULL)
        model->exact(parameters, t, exact);
    for (size_t i = 0; i < model->shown_states; i++) {
        if (!isfinite(y[i]))
            return SMITH_NOT_FINITE;
        printf("state %s", SHORTEST(y[i]));
        if (isfinite(exact[i]))
            printf(" %s", SHORTEST(exact[i]));
        putchar('\n');
    }
    return SMITH_OK;
}

void host_trial_work(const smith_statistics *count, double seconds)
{
    printf("work %ld %ld %ld %ld %.3e\n", count->steps, count->rejected, count->evaluations,
           count->factorisations, seconds);
}
