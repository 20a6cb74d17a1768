/* usage: layer_table PROGRAM SCRATCH.csv. The time and memory of `solve` on long tables. */
#include <math.h>
#include <stdio.h>
#include <sys/resource.h>

#include "base/memory.h"
#include "command.h"

enum { MOST_ROWS = 1000000, REPEATS = 3 };

/* Returns its size, or -1. */
static long write_table(const char *path, int rows)
{
    FILE *stream = fopen(path, "w");
    if (stream == NULL)
        return -1;
    fputs("x,a,f\n", stream);
    for (int i = 0; i < rows; i++)
        fprintf(stream, "%.7f,%.9f,%.9f\n", 1e-5 * (i + 0.3 * sin(i)), 2 + sin(1e-5 * i),
                cos(1e-5 * i));
    const long size = ftell(stream);
    return fclose(stream) == 0 ? size : -1;
}

/* NaN if it fails. The rows are discarded, since a child's peak memory counts its parent's. */
static double best_seconds(const char *program, const char *path)
{
    string_list command = {0};
    string_list_split(&command, "sh|-c|\"$0\" solve \"$1\" --set eps=0.01 > /dev/null", "|");
    string_list_absorb(&command, string_copy(program));
    string_list_absorb(&command, string_copy(path));
    double best = INFINITY;
    fault why;
    const bool ok = command_time(&best, &command, REPEATS, seconds_of_children, &why);
    string_list_clear(&command);
    return ok ? best : NAN;
}

int main(int count, char **words)
{
    double seconds[2];
    long size = 0;
    for (int i = 0; i < 2; i++) {
        const int rows = i == 0 ? MOST_ROWS / 10 : MOST_ROWS;
        size = count == 3 ? write_table(words[2], rows) : -1;
        if (size < 0)
            return 2;
        seconds[i] = best_seconds(words[1], words[2]);
        printf("%7d rows, %4.1f MB: %.2f s\n", rows, 1e-6 * (double)size, seconds[i]);
    }
    remove(words[2]);
    struct rusage children = {0};
    getrusage(RUSAGE_CHILDREN, &children);
    const double peak = 1024.0 * (double)children.ru_maxrss;
    const bool met = seconds[1] <= 13 * seconds[0] && peak <= 3 * (double)size;
    printf("%.1f times the time, in %.0f MB; target, 13 times in 3 times the file's size: %s\n",
           seconds[1] / seconds[0], 1e-6 * peak, met ? "met" : "MISSED");
    return !met;
}
