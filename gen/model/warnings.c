#include "model/warnings.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* More than this would bury the other kinds. */
enum { MOST_OF_A_KIND = 4, LONGEST_MESSAGE = 512 };

void warn_of_kind(warning_list *list, position at, const char *kind, const char *format, ...)
{
    kind = kind != NULL ? kind : format;
    int alike = 0;
    for (size_t i = 0; i < list->count; i++) {
        const warning *other = &list->items[i];
        if (other->kind != kind)
            continue;
        if (++alike > MOST_OF_A_KIND || (other->at.file == at.file && other->at.line == at.line))
            return;
    }
    char message[LONGEST_MESSAGE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    *APPEND(list->items, list->count) =
        (warning){at, kind,
                  string_printf("%s%s", message,
                                alike == MOST_OF_A_KIND ? " (no more like this are shown)" : "")};
}

void warnings_move(warning_list *to, warning_list *from)
{
    for (size_t i = 0; i < from->count; i++)
        *APPEND(to->items, to->count) = from->items[i];
    free(from->items);
    *from = (warning_list){0};
}

void warnings_clear(warning_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i].message);
    free(list->items);
    *list = (warning_list){0};
}

static int by_place(const void *a, const void *b)
{
    const warning *first = a, *second = b;
    const int order = strcmp(first->at.file, second->at.file);
    if (order != 0)
        return order;
    return first->at.line != second->at.line ? first->at.line - second->at.line
                                             : strcmp(first->message, second->message);
}

void warnings_print(text *out, const warning_list *list)
{
    warning *sorted = memory_new(list->count, sizeof *sorted);
    for (size_t i = 0; i < list->count; i++)
        sorted[i] = list->items[i];
    qsort(sorted, list->count, sizeof *sorted, by_place);
    for (size_t i = 0; i < list->count; i++)
        text_printf(out, "%s:%d:%d: warning: %s\n", sorted[i].at.file, sorted[i].at.line,
                    sorted[i].at.column, sorted[i].message);
    free(sorted);
}
