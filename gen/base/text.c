#include "base/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

static char *reserve(text *buffer, size_t extra)
{
    if (buffer->bytes == NULL || buffer->length + extra >= buffer->capacity) {
        buffer->capacity = 2 * (buffer->length + extra) + 32;
        buffer->bytes = memory_resize(buffer->bytes, buffer->capacity, 1);
    }
    return buffer->bytes + buffer->length;
}

static void add_formatted(text *buffer, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    const size_t length = (size_t)vsnprintf(NULL, 0, format, again);
    va_end(again);
    vsnprintf(reserve(buffer, length), length + 1, format, arguments);
    buffer->length += length;
}

void text_clear(text *buffer)
{
    free(buffer->bytes);
    *buffer = (text){0};
}

void text_add_bytes(text *buffer, const char *bytes, size_t length)
{
    char *end = reserve(buffer, length);
    memcpy(end, bytes, length);
    end[length] = '\0';
    buffer->length += length;
}

void text_add(text *buffer, const char *string)
{
    text_add_bytes(buffer, string, strlen(string));
}

void text_absorb(text *buffer, char *string)
{
    text_add(buffer, string);
    free(string);
}

void text_printf(text *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_formatted(buffer, format, arguments);
    va_end(arguments);
}

const char *text_string(const text *buffer)
{
    return buffer->bytes != NULL ? buffer->bytes : "";
}

char *text_release(text *buffer)
{
    char *string = buffer->bytes != NULL ? buffer->bytes : string_copy("");
    *buffer = (text){0};
    return string;
}

char *string_printf(const char *format, ...)
{
    text buffer = {0};
    va_list arguments;
    va_start(arguments, format);
    add_formatted(&buffer, format, arguments);
    va_end(arguments);
    return text_release(&buffer);
}

char *string_in_capitals(const char *string)
{
    char *capitals = string_copy(string);
    for (char *next = capitals; *next != '\0'; next++)
        *next = (char)toupper((unsigned char)*next);
    return capitals;
}

const char *plural(long count)
{
    return count == 1 ? "" : "s";
}

void string_list_clear(string_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (string_list){0};
}

bool string_list_has(const string_list *list, const char *string)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i], string) == 0)
            return true;
    return false;
}

void string_list_absorb(string_list *list, char *string)
{
    *APPEND(list->items, list->count) = string;
}

void string_list_split(string_list *list, const char *string, const char *separators)
{
    for (;;) {
        const size_t length = strcspn(string, separators);
        string_list_absorb(list, string_slice(string, length));
        if (string[length] == '\0')
            return;
        string += length + 1;
    }
}
