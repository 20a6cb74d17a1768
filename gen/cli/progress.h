/* A line on standard error, if that is a terminal, that says what is being worked on. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stddef.h>

void progress_show(const char *name, size_t index, size_t count);
void progress_wipe(void);

#endif
