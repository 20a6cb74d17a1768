/* Finds the known name that a misspelt one most likely stands for. */
#ifndef BASE_SPELLING_H
#define BASE_SPELLING_H

#include <stddef.h>

typedef struct {
    const char *typed;
    const char *nearest; /* NULL while nothing is near enough to suggest */
    size_t distance;
    char hint[96]; /* "; did you mean 'x'?", or empty */
} spelling;

spelling spelling_start(const char *typed);
void spelling_consider(spelling *search, const char *candidate);

#endif
