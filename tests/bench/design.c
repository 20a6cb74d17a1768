/* Times `design`, as a whole command, against its target. usage: bench-design PROGRAM */
#include <math.h>
#include <stdio.h>

#include "base/memory.h"
#include "command.h"

enum { TARGET_SECONDS = 60 };

static const char *const CASES[] = {"hermite:s=3,p=1", "hermite:s=6,p=1", "hermite:s=12",
                                    "--order=11", "--order=12"};

int main(int count, char **words)
{
    if (count != 2)
        return 2;
    int missed = 0;
    printf("%-18s %9s %8s\n", "design", "seconds", "target");
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        string_list command = {0};
        string_list_absorb(&command, string_copy(words[1]));
        string_list_absorb(&command, string_copy("design"));
        string_list_absorb(&command, string_copy(CASES[i]));
        double seconds = INFINITY;
        fault why;
        const bool met =
            command_time(&seconds, &command, 1, seconds_now, &why) && seconds <= TARGET_SECONDS;
        printf("%-18s %9.2f %8d%s\n", CASES[i], seconds, TARGET_SECONDS, met ? "" : "  missed");
        missed += !met;
        string_list_clear(&command);
    }
    return missed > 0;
}
