/* Times `solve` on delay models against its targets, in processor seconds of the whole command with
 * its solver already compiled. usage: bench-delay PROGRAM */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "base/memory.h"
#include "base/process.h"

enum { REPEATS = 2, LEAST_GAIN = 20 };

static const struct {
    const char *arguments;
    double target; /* 0 for none */
} CASES[] = {
    {"kernel_in_pairs.ode --scheme delay:1 --step 0.001 --at 40", 0},
    {"kernel_tabulated.ode --scheme delay:1 --step 0.001 --at 40", 0},
    {"line.ode --rtol 1e-8 --at 1,2,5,10,50,100", 2},
    {"line.ode --scheme delay:6 --rtol 1e-8 --at 1,2,5,10,50,100", 2},
    {"line.ode --scheme delay:1 --step 0.004 --at 100", 0},
    {"line.ode --scheme delay:1 --step 0.002 --at 100", 0},
    {"line.ode --scheme delay:1 --step 0.001 --at 100", 10},
    {"mackey_glass.ode --scheme delay:6", 0},
    {"mackey_glass.ode --at 1e5 --to 1e5 --no-check", 0},
    {"mackey_glass.ode --at 1e6 --to 1e6 --no-check", 0},
    {"../bench/memory_exponential.ode --at 1e5 --to 1e5 --no-check", 0},
    {"../bench/memory_exponential.ode --at 1e6 --to 1e6 --no-check", 0},
    {"../bench/memory_singular.ode --at 1e4 --to 1e4 --no-check", 0},
    {"../bench/memory_singular.ode --at 1e5 --to 1e5 --no-check", 0},
    {"../bench/memory_rational.ode --at 1e4 --to 1e4 --no-check", 0},
    {"../bench/memory_rational.ode --at 1e5 --to 1e5 --no-check", 0},
};

static double child_seconds(void)
{
    struct rusage used;
    getrusage(RUSAGE_CHILDREN, &used);
    return (double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
           1e-6 * (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec);
}

/* Infinite if the command fails. Only the first run may have to compile. */
static double best_seconds(const char *program, const char *arguments)
{
    string_list command = {0};
    char *words = string_printf("solve tests/data/delay/%s", arguments);
    string_list_absorb(&command, string_copy(program));
    string_list_split(&command, words, " ");
    double best = INFINITY;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        process_result result;
        fault why;
        const double start = child_seconds();
        if (process_capture(&result, &command, "", &why) && result.status == 0)
            best = fmin(best, child_seconds() - start);
        process_result_clear(&result);
    }
    string_list_clear(&command);
    free(words);
    return best;
}

int main(int count, char **words)
{
    if (count != 2)
        return 2;
    double seconds[COUNT_OF(CASES)];
    int missed = 0;
    printf("%-64s %8s %7s\n", "solve", "seconds", "target");
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        seconds[i] = best_seconds(words[1], CASES[i].arguments);
        const bool met = CASES[i].target > 0 ? seconds[i] < CASES[i].target : isfinite(seconds[i]);
        printf("%-64s %8.3f", CASES[i].arguments, seconds[i]);
        if (CASES[i].target > 0)
            printf(" %7g", CASES[i].target);
        puts(met ? "" : "  missed");
        missed += !met;
    }
    const double gain = seconds[0] / seconds[1];
    printf("tabulating is %.1f times as fast (target %d)%s\n", gain, LEAST_GAIN,
           gain >= LEAST_GAIN ? "" : "  missed");
    return missed > 0 || !(gain >= LEAST_GAIN);
}
