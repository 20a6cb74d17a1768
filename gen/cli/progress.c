#include "cli/progress.h"

#include <stdio.h>
#include <unistd.h>

void progress_show(const char *name, size_t index, size_t count)
{
    progress_wipe();
    if (isatty(STDERR_FILENO))
        fprintf(stderr, "%.50s (%zu of %zu)", name, index + 1, count);
}

void progress_wipe(void)
{
    if (isatty(STDERR_FILENO))
        fputs("\r\033[K", stderr);
}
