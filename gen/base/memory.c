#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *memory_resize(void *items, size_t count, size_t size)
{
    void *resized = count < SIZE_MAX / size ? realloc(items, count > 0 ? count * size : 1) : NULL;
    if (resized == NULL) {
        fputs("stepsmith: out of memory\n", stderr);
        exit(2);
    }
    return resized;
}

void *memory_new(size_t count, size_t size)
{
    return memset(memory_resize(NULL, count, size), 0, count * size);
}

void *memory_extend(void *items, size_t count, size_t size)
{
    /* The capacity is the next power of two, so it need not be stored. */
    if ((count & (count - 1)) == 0)
        items = memory_resize(items, count > 0 ? 2 * count : 1, size);
    memset((char *)items + count * size, 0, size);
    return items;
}

void *memory_copy(const void *items, size_t count, size_t size)
{
    size_t capacity = 1;
    while (capacity < count)
        capacity *= 2;
    void *copy = memory_new(capacity, size);
    return count > 0 ? memcpy(copy, items, count * size) : copy;
}

char *string_slice(const char *start, size_t length)
{
    return memcpy(memory_new(length + 1, 1), start, length);
}

char *string_copy(const char *string)
{
    return string_slice(string, strlen(string));
}
