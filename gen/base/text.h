/* A growing string, and a list of strings. Both start as {0}. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>

#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

typedef struct {
    char *bytes;
    size_t length, capacity;
} text;

void text_clear(text *buffer);
void text_add(text *buffer, const char *string);
void text_add_bytes(text *buffer, const char *bytes, size_t length);
void text_printf(text *buffer, const char *format, ...) PRINTF_LIKE(2);

/* Appends a string and frees it. */
void text_absorb(text *buffer, char *string);

/* The contents, valid until the next change. */
const char *text_string(const text *buffer) __attribute__((returns_nonnull));

/* Hands the contents to the caller to free, and leaves the buffer empty. */
char *text_release(text *buffer) __attribute__((returns_nonnull));

char *string_printf(const char *format, ...) PRINTF_LIKE(1) __attribute__((returns_nonnull));
char *string_in_capitals(const char *string) __attribute__((returns_nonnull));

/* "s" unless the count is 1. */
const char *plural(long count);

typedef struct {
    char **items;
    size_t count;
} string_list;

void string_list_clear(string_list *list);

bool string_list_has(const string_list *list, const char *string);

/* The list takes over the string. */
void string_list_absorb(string_list *list, char *string);

/* Adds the pieces between any of the separators, empty ones included. */
void string_list_split(string_list *list, const char *string, const char *separators);

#endif
