/* Allocation that never returns NULL: like GMP, the generator stops when memory runs out. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Zeroed storage for `count` items. */
void *memory_new(size_t count, size_t size) __attribute__((returns_nonnull));
void *memory_resize(void *items, size_t count, size_t size) __attribute__((returns_nonnull));

/* A copy of `count` items, which APPEND may extend. */
void *memory_copy(const void *items, size_t count, size_t size) __attribute__((returns_nonnull));

/* Makes room for a zeroed item after the `count` that earlier calls made room for. */
void *memory_extend(void *items, size_t count, size_t size) __attribute__((returns_nonnull));

/* Grows an array that starts as NULL by one zeroed item, and yields that item's address. */
#define APPEND(items, count) \
    ((items) = memory_extend((items), (size_t)(count), sizeof *(items)), &(items)[(count)++])

char *string_copy(const char *string) __attribute__((returns_nonnull));
char *string_slice(const char *start, size_t length) __attribute__((returns_nonnull));

#endif
