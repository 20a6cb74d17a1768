/* 10,000 Robertson problems, with rate constants varied over a decade: singly, and as a batch. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "kinetics_batch.h"
#include "timing.h"

enum { COUNT = 10000, REPEATS = 15, STATES = KINETICS_STATES, PARAMETERS = KINETICS_PARAMETERS };
enum { ONE_BY_ONE, ONE_THREAD, TWO_THREADS, WAYS };

static double parameters[COUNT * PARAMETERS], results[WAYS][COUNT * STATES];

static bool solve_all(int way, const smith_options *options, void *workspace, size_t bytes)
{
    static smith_status statuses[COUNT];
    double *y = results[way];
    for (size_t i = 0; i < COUNT; i++)
        kinetics_start(parameters + i * PARAMETERS, 0, y + i * STATES);
    const smith_batch batch = {.count = COUNT,
                               .t_end = KINETICS_T_END,
                               .parameters = parameters,
                               .y = y,
                               .statuses = statuses,
                               .threads = way};
    if (way != ONE_BY_ONE)
        return kinetics_solve_batch(&batch, options, workspace, bytes) == SMITH_OK;
    for (size_t i = 0; i < COUNT; i++) {
        smith_stepper s;
        if (kinetics_init(&s, workspace, bytes, parameters + i * PARAMETERS, 0, NULL) != SMITH_OK ||
            smith_solve(&s, options, KINETICS_T_END) != SMITH_OK)
            return false;
        for (size_t k = 0; k < STATES; k++)
            y[i * STATES + k] = s.y[k];
    }
    return true;
}

static bool results_agree(const smith_options *options, double tolerances)
{
    for (size_t i = 0; i < (size_t)COUNT * STATES; i++) {
        const double alone = results[ONE_BY_ONE][i], batched = results[ONE_THREAD][i];
        if (batched != results[TWO_THREADS][i] ||
            !(fabs(batched - alone) <= tolerances * (options->atol + options->rtol * fabs(alone))))
            return false;
    }
    return true;
}

/* usage: batch RTOL TOLERANCES, where results may differ by so many */
int main(int count, char **words)
{
    if (count != 3)
        return 2;
    /* Multiples of an irrational number spread evenly, and the same on every machine. */
    for (int i = 0; i < COUNT; i++)
        for (int k = 0; k < PARAMETERS; k++)
            parameters[i * PARAMETERS + k] =
                kinetics_defaults[k] * pow(10, fmod(i * cbrt(2 + 3 * k), 1) - 0.5);
    const double rtol = strtod(words[1], NULL);
    const smith_options options = {.rtol = rtol, .atol = 1e-6 * rtol};
    const size_t bytes = kinetics_batch_workspace_size(2);
    void *workspace = malloc(bytes);
    double best[WAYS] = {INFINITY, INFINITY, INFINITY};
    bool right = true;
    for (int run = 0; right && run < REPEATS * WAYS; run++) {
        const double start = seconds_now();
        right = solve_all(run % WAYS, &options, workspace, bytes);
        best[run % WAYS] = fmin(best[run % WAYS], seconds_now() - start);
    }
    free(workspace);
    if (!right || !results_agree(&options, strtod(words[2], NULL))) {
        puts("an instance failed, or the results differ");
        return 1;
    }
    const double lanes = best[ONE_BY_ONE] / best[ONE_THREAD];
    const double threads = best[ONE_THREAD] / best[TWO_THREADS];
    printf("rtol %g: one by one %.0f ms; batch %.0f ms, %.2f times (target 1.5%s); two threads "
           "%.0f ms, %.2f times that (target 1.7%s)\n",
           rtol, 1e3 * best[ONE_BY_ONE], 1e3 * best[ONE_THREAD], lanes,
           lanes < 1.5 ? ", missed" : "", 1e3 * best[TWO_THREADS], threads,
           threads < 1.7 ? ", missed" : "");
    return lanes < 1.5 || threads < 1.7;
}
