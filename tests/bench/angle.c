/* Times `angle`, as a whole command, against its targets. usage: bench-angle PROGRAM */
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "base/process.h"
#include "timing.h"

enum { REPEATS = 3 };

static const struct {
    const char *scheme;
    int conditions;
    double target;
} CASES[] = {
    {"hermite:s=3,p=2", 9, 0.1}, {"hermite:s=5,p=4", 25, 2},  {"hermite:s=25", 25, 2},
    {"pade:0,25", 25, 2},        {"hermite:s=8,p=7", 64, 30}, {"hermite:s=64", 64, 30},
    {"pade:0,64", 64, 30},       {"radau:64", 64, 30},
};

/* Infinite if the command fails. */
static double best_seconds(const char *program, const char *scheme)
{
    string_list command = {0};
    string_list_absorb(&command, string_copy(program));
    string_list_absorb(&command, string_copy("angle"));
    string_list_absorb(&command, string_copy(scheme));
    double best = INFINITY;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        process_result result;
        fault why;
        const double start = seconds_now();
        if (process_capture(&result, &command, "", &why) && result.status == 0)
            best = fmin(best, seconds_now() - start);
        process_result_clear(&result);
    }
    string_list_clear(&command);
    return best;
}

int main(int count, char **words)
{
    if (count != 2)
        return 2;
    int missed = 0;
    printf("%-18s %10s %9s %8s\n", "angle of", "conditions", "seconds", "target");
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const double seconds = best_seconds(words[1], CASES[i].scheme);
        printf("%-18s %10d %9.3f %8g%s\n", CASES[i].scheme, CASES[i].conditions, seconds,
               CASES[i].target, seconds <= CASES[i].target ? "" : "  missed");
        missed += seconds > CASES[i].target;
    }
    return missed > 0;
}
