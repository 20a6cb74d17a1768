/* Times whole commands. */
#ifndef BENCH_COMMAND_H
#define BENCH_COMMAND_H

#include <math.h>
#include <sys/resource.h>

#include "base/process.h"
#include "timing.h"

/* The processor time of the children that have ended. */
static inline double seconds_of_children(void)
{
    struct rusage used = {0};
    getrusage(RUSAGE_CHILDREN, &used);
    return (double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
           1e-6 * (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec);
}

/* Lowers `least` to the shortest of so many runs, by seconds_now or seconds_of_children. Every run
 * must succeed. */
static inline bool command_time(double *least, const string_list *command, int repeats,
                                double (*seconds)(void), fault *why)
{
    bool ok = true;
    for (int repeat = 0; ok && repeat < repeats; repeat++) {
        process_result result;
        const double start = seconds();
        ok = process_capture(&result, command, "", why) &&
             (result.status == 0 ||
              FAIL(why, "%s failed: %s", command->items[0], text_string(&result.errors)));
        *least = fmin(*least, seconds() - start);
        process_result_clear(&result);
    }
    return ok;
}

#endif
