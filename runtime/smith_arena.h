/* Lays arrays out in a workspace. With no workspace it only counts, so that one function can give
 * both a size and the layout. For the runtime and emitted code. */
#ifndef SMITH_ARENA_H
#define SMITH_ARENA_H

#include <stdint.h>

#include "smith_types.h"

/* A cache line, and the widest vector. */
enum { SMITH_LINE = 64 };

typedef struct {
    unsigned char *start;
    size_t used; /* SIZE_MAX after an overflow */
} smith_arena;

static inline smith_arena smith_arena_in(void *workspace)
{
    const size_t skipped = (SMITH_LINE - (uintptr_t)workspace % SMITH_LINE) % SMITH_LINE;
    return (smith_arena){(unsigned char *)workspace + skipped, 0};
}

/* SIZE_MAX on overflow. */
static inline size_t smith_size_product(size_t a, size_t b)
{
    return b == 0 || a <= SIZE_MAX / b ? a * b : SIZE_MAX;
}

/* Room for rows * columns items, from the start of a line. */
static inline void *smith_take(smith_arena *arena, size_t rows, size_t columns, size_t item)
{
    const size_t bytes = smith_size_product(smith_size_product(rows, columns), item);
    const size_t place = arena->used, limit = SIZE_MAX / 2;
    const bool fits = place < limit && bytes < limit - place;
    arena->used = fits ? place + (bytes + SMITH_LINE - 1) / SMITH_LINE * SMITH_LINE : SIZE_MAX;
    return arena->start != NULL ? arena->start + place : NULL;
}

/* The bytes that a workspace of any alignment needs, or 0 after an overflow. */
static inline size_t smith_arena_size(const smith_arena *arena)
{
    return arena->used != SIZE_MAX ? arena->used + SMITH_LINE : 0;
}

/* A hint that this thread will soon use a line, and perhaps write to it. */
static inline void smith_prefetch(const void *address)
{
#if defined(__GNUC__) && !defined(__TINYC__)
    __builtin_prefetch(address, 1);
#endif
    (void)address;
}

/* What an init function says of its workspace. */
static inline smith_status smith_check_workspace(const void *workspace, size_t bytes, size_t needed)
{
    if (workspace == NULL || needed == 0)
        return SMITH_BAD_ARGUMENT;
    return bytes < needed ? SMITH_SMALL_WORKSPACE : SMITH_OK;
}

#endif
