/* The sums of a tabulated kernel, which take nearly all the time of a long run with memory. Forming
 * a block of them at once keeps them in registers, and reads each value once for the block. */
#include "smith_delay_work.h"

#define SMITH_BLOCK_SIZE 64
#include "smith_block.h"

/* PARTS vectors of sums hide the latency of addition. Values that lie a vector apart meet the same
 * vectors of the table, so DEPTH of them share their loads. Adding up a CHUNK at a time limits
 * rounding. */
enum { PARTS = 8, DEPTH = 4, CHUNK = 512 };
enum { SPAN = PARTS * SMITH_WIDTH, STRIDE = DEPTH * SMITH_WIDTH };

SMITH_INLINE smith_part load(const smith_real *from)
{
    smith_part part;
    memcpy(&part, from, sizeof part);
#if SMITH_WIDTH > 1
    SMITH_OPAQUE(part); /* or gcc loads it again for each use */
#endif
    return part;
}

/* Adds table[b - j] values[j] to sums[b], for b below SPAN. The count is a multiple of STRIDE. */
static void add_chunk(smith_real *sums, const smith_real *table, const smith_real *values,
                      ptrdiff_t count)
{
    smith_part total[PARTS] = {0};
    for (ptrdiff_t group = 0; group < count; group += STRIDE) {
        for (ptrdiff_t j = group; j < group + SMITH_WIDTH; j++) {
            SMITH_UNROLL
            for (ptrdiff_t gap = 1 - DEPTH; gap < PARTS; gap++) {
                const smith_part kernel = load(table - j + gap * SMITH_WIDTH);
                SMITH_UNROLL
                for (ptrdiff_t d = 0; d < DEPTH; d++)
                    if (gap + d >= 0 && gap + d < PARTS)
                        total[gap + d] += values[j + d * SMITH_WIDTH] * kernel;
            }
        }
    }
    SMITH_UNROLL
    for (ptrdiff_t p = 0; p < PARTS; p++) {
        const smith_part sum = total[p] + load(sums + p * SMITH_WIDTH);
        memcpy(sums + p * SMITH_WIDTH, &sum, sizeof sum);
    }
}

void smith_delay_convolve(smith_real *sums, const smith_real *table, const smith_real *values,
                          size_t count)
{
    for (size_t b = 0; b < SMITH_DELAY_BLOCK; b++)
        sums[b] = 0;
    for (size_t j = 0; j < count; j += CHUNK)
        for (size_t b = 0; b < SMITH_DELAY_BLOCK; b += SPAN)
            add_chunk(sums + b, table + (count + b - j), values + j,
                      (ptrdiff_t)(count - j < CHUNK ? count - j : CHUNK));
}
