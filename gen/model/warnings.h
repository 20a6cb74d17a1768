/* What a reader has to say about a model that it could read. */
#ifndef MODEL_WARNINGS_H
#define MODEL_WARNINGS_H

#include "base/fault.h"

typedef struct {
    position at;
    const char *kind; /* told by its address */
    char *message;
} warning;

/* Starts as {0}. */
typedef struct {
    warning *items;
    size_t count;
} warning_list;

/* A line gets one warning of a kind, however often an array repeats it, and a file only a few. */
void warn_of_kind(warning_list *list, position at, const char *kind, const char *format, ...)
    PRINTF_LIKE(4);

/* The kind is the format. */
#define warn_at(list, at, ...) warn_of_kind((list), (at), NULL, __VA_ARGS__)

/* Empties `from`. */
void warnings_move(warning_list *to, warning_list *from);
void warnings_clear(warning_list *list);

/* Appends a line "file:line:column: warning: ..." for each, in the order of the files' lines. */
void warnings_print(text *out, const warning_list *list);

#endif
