/* Why an operation failed. A function that takes a fault returns false once it has set it. */
#ifndef BASE_FAULT_H
#define BASE_FAULT_H

#include <stdbool.h>

#include "base/text.h"

typedef struct {
    const char *file; /* NULL for text that came from the command line */
    int line, column;
} position;

typedef struct {
    char message[2048];
    bool located; /* the message opens with file:line:column */
} fault;

void fault_record(fault *why, position at, const char *format, ...) PRINTF_LIKE(3);

/* Puts "context: " before the message. */
void fault_prefix(fault *why, const char *context);

/* Both yield false, for `return FAIL(...)`. */
#define FAIL_AT(why, at, ...) (fault_record((why), (at), __VA_ARGS__), false)
#define FAIL(why, ...) FAIL_AT((why), (position){0}, __VA_ARGS__)

#endif
