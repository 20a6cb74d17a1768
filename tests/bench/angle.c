/* Times `angle`, as a whole command, against its targets. usage: bench-angle PROGRAM */
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "command.h"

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
    fault why;
    const bool ok = command_time(&best, &command, REPEATS, seconds_now, &why);
    string_list_clear(&command);
    return ok ? best : INFINITY;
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
