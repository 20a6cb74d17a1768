/* A block holds one state's unknowns, one to a lane, in as many machine vectors as that takes.
 * For emitted code, which defines SMITH_BLOCK_SIZE first. Define SMITH_PLAIN for plain C11. */
#ifndef SMITH_BLOCK_H
#define SMITH_BLOCK_H

#include <string.h>

#include "smith_math.h"
#include "smith_types.h"

/* Vectors wider than the machine's compile badly, so a block is split into parts by hand. */
#if defined(SMITH_PLAIN) || !defined(__GNUC__) || defined(__TINYC__) || SMITH_REAL_BITS > 53
#define SMITH_WIDTH 1
#elif FLT_EVAL_METHOD == 2 /* the x87's scalars are too wide to combine with vectors */
#define SMITH_WIDTH 1
#elif defined(SMITH_FLOAT) && defined(__AVX__) && SMITH_BLOCK_SIZE > 4
#define SMITH_WIDTH 8
#elif defined(SMITH_FLOAT) && (defined(__SSE2__) || defined(__aarch64__))
#define SMITH_WIDTH 4
#elif defined(__AVX512F__) && SMITH_BLOCK_SIZE > 4
#define SMITH_WIDTH 8
#elif defined(__AVX__)
#define SMITH_WIDTH 4
#elif defined(__SSE2__) || defined(__aarch64__)
#define SMITH_WIDTH 2
#else
#define SMITH_WIDTH 1
#endif

enum {
#ifdef SMITH_ONE_PART /* SMITH_BLOCK_SIZE is then only a bound */
    SMITH_PARTS = 1,
#else
    SMITH_PARTS = (SMITH_BLOCK_SIZE + SMITH_WIDTH - 1) / SMITH_WIDTH,
#endif
    SMITH_LANES = SMITH_PARTS * SMITH_WIDTH,
    SMITH_ALIGNMENT = SMITH_WIDTH * sizeof(smith_real)
};

#if SMITH_WIDTH > 1
typedef smith_real smith_part __attribute__((vector_size(SMITH_WIDTH * sizeof(smith_real))));
#ifdef SMITH_FLOAT
typedef int smith_part_index __attribute__((vector_size(sizeof(smith_part))));
#else
typedef long long smith_part_index __attribute__((vector_size(sizeof(smith_part))));
#endif
#else
typedef smith_real smith_part;
#endif

/* A microcontroller's floating-point unit has no vectors, but loops over a few lanes would cost it
 * several times the arithmetic. SMITH_PLAIN trades that speed for flash. */
#if SMITH_WIDTH > 1 || (defined(SMITH_FLOAT) && defined(__GNUC__) && !defined(SMITH_PLAIN) && \
                        defined(__ARM_FP) && SMITH_BLOCK_SIZE <= 8)
#define SMITH_INLINE static inline __attribute__((always_inline, unused))
#define SMITH_UNROLL _Pragma("GCC unroll 32")
#elif defined(__GNUC__)
#define SMITH_INLINE static inline __attribute__((unused))
#define SMITH_UNROLL
#else
#define SMITH_INLINE static inline
#define SMITH_UNROLL
#endif

#define SMITH_EACH_PART(p) \
    SMITH_UNROLL \
    for (int p = 0; p < SMITH_PARTS; p++) /* NOLINT(bugprone-macro-parentheses): a name */

/* A statement for each part p. The first parts are written out: a compiler unrolls loops only after
 * inlining, and would take several times as long over a kernel that is full of them. */
#define SMITH_ON_PART(number, statement) \
    if (SMITH_PARTS > (number)) { \
        const int p = (number) % SMITH_PARTS; \
        statement; \
    }
#define SMITH_ON_PARTS(statement) \
    do { \
        SMITH_ON_PART(0, statement) \
        SMITH_ON_PART(1, statement) \
        SMITH_ON_PART(2, statement) \
        SMITH_ON_PART(3, statement) \
        if (SMITH_PARTS > 4) { \
            SMITH_UNROLL \
            for (int p = 4; p < SMITH_PARTS; p++) { \
                statement; \
            } \
        } \
    } while (0)

/* Hides a value's origin, so that the compiler cannot fuse it into one of its uses only. */
#if defined(__GNUC__) && !defined(__TINYC__) && defined(__SSE2_MATH__) && SMITH_REAL_BITS <= 53
#define SMITH_OPAQUE(x) __asm__("" : "+v"(x))
#elif defined(__GNUC__) && !defined(__TINYC__) && defined(__aarch64__) && SMITH_REAL_BITS <= 53
#define SMITH_OPAQUE(x) __asm__("" : "+w"(x))
#elif defined(__GNUC__) && !defined(__TINYC__)
#define SMITH_OPAQUE(x) __asm__("" : "+m"(x))
#else
#define SMITH_OPAQUE(x) (void)(x)
#endif

typedef struct {
    smith_part part[SMITH_PARTS];
} smith_block;

/* A constant block, in a form that an initialiser can fill at any width. */
typedef struct {
    _Alignas(SMITH_ALIGNMENT) smith_real lane[SMITH_LANES];
} smith_row;

SMITH_INLINE smith_real *smith_lanes(smith_block *a)
{
    return (smith_real *)a->part;
}

SMITH_INLINE smith_real smith_lane(const smith_block *a, int lane)
{
    return ((const smith_real *)a->part)[lane];
}

SMITH_INLINE smith_block smith_vload(const smith_row *row)
{
    smith_block a;
    SMITH_EACH_PART (p)
        memcpy(&a.part[p], &row->lane[(size_t)p * SMITH_WIDTH], sizeof(smith_part));
    return a;
}

SMITH_INLINE smith_block smith_vsplat(smith_real k)
{
    const smith_part zero = {0};
    smith_block a;
    SMITH_ON_PARTS(a.part[p] = k - zero);
    return a;
}

SMITH_INLINE smith_block smith_vadd(smith_block a, smith_block b)
{
    SMITH_ON_PARTS(a.part[p] += b.part[p]);
    return a;
}

SMITH_INLINE smith_block smith_vsub(smith_block a, smith_block b)
{
    SMITH_ON_PARTS(a.part[p] -= b.part[p]);
    return a;
}

/* Lane by lane. */
SMITH_INLINE smith_block smith_vtimes(smith_block a, smith_block b)
{
    SMITH_ON_PARTS(a.part[p] *= b.part[p]);
    return a;
}

SMITH_INLINE smith_block smith_vover(smith_block a, smith_block b)
{
    SMITH_ON_PARTS(a.part[p] /= b.part[p]);
    return a;
}

SMITH_INLINE smith_block smith_vscale(smith_real k, smith_block a)
{
    SMITH_ON_PARTS(a.part[p] *= k);
    return a;
}

SMITH_INLINE smith_block smith_vneg(smith_block a)
{
    return smith_vscale(-1, a);
}

/* A product that several equations share is rounded once, so that conserved sums stay so. */
SMITH_INLINE smith_real smith_shared(smith_real x)
{
    SMITH_OPAQUE(x);
    return x;
}

SMITH_INLINE smith_part smith_shared_part(smith_part x)
{
    SMITH_OPAQUE(x);
    return x;
}

SMITH_INLINE smith_block smith_vshared(smith_block a)
{
    SMITH_ON_PARTS(a.part[p] = smith_shared_part(a.part[p]));
    return a;
}

/* sum + x[0] rows[0] + ... + x[count - 1] rows[count - 1], for the lanes x of a block. */
SMITH_INLINE smith_block smith_vcombine(smith_block sum, const smith_row *rows, int count,
                                        const smith_block *x)
{
    SMITH_UNROLL
    for (int j = 0; j < count; j++)
        sum = smith_vadd(sum, smith_vscale(smith_lane(x, j), smith_vload(&rows[j])));
    return sum;
}

/* The same from zero, which IEEE arithmetic would not let the compiler drop. A long sum runs as two
 * chains, which halves its latency. */
SMITH_INLINE smith_block smith_vapply(const smith_row *rows, int count, const smith_block *x)
{
    const int chains = count > 4 && SMITH_PARTS == 1 ? 2 : 1;
    smith_block sums[2] = {smith_vsplat(0), smith_vsplat(0)};
    SMITH_UNROLL
    for (int j = 0; j < count; j++) {
        const smith_block product = smith_vscale(smith_lane(x, j), smith_vload(&rows[j]));
        sums[j % chains] = j < chains ? product : smith_vadd(sums[j % chains], product);
    }
    return chains == 2 ? smith_vadd(sums[0], sums[1]) : sums[0];
}

/* Lane l of the result is lane source(l, argument) of `a`. The sources of one part may lie in two
 * parts at most: that of its first lane's source, and that of its last lane's. With constant
 * arguments this compiles to one shuffle for each part. */
SMITH_INLINE smith_block smith_vpermute(smith_block a, int (*source)(int, int), int argument)
{
    smith_block result;
    SMITH_EACH_PART (p) {
#if SMITH_WIDTH == 1
        result.part[p] = a.part[source(p, argument)];
#else
        const int low = source(p * SMITH_WIDTH, argument) / SMITH_WIDTH;
        const int high = source((p + 1) * SMITH_WIDTH - 1, argument) / SMITH_WIDTH;
        smith_part_index index = {0};
        SMITH_UNROLL
        for (int l = 0; l < SMITH_WIDTH; l++) {
            const int from = source(p * SMITH_WIDTH + l, argument);
            index[l] = from % SMITH_WIDTH + (from / SMITH_WIDTH == low ? 0 : SMITH_WIDTH);
        }
#ifdef __clang__
        SMITH_UNROLL
        for (int l = 0; l < SMITH_WIDTH; l++)
            result.part[p][l] = a.part[index[l] < SMITH_WIDTH ? low : high][index[l] % SMITH_WIDTH];
#else
        result.part[p] = __builtin_shuffle(a.part[low], a.part[high], index);
#endif
#endif
    }
    return result;
}

/* The sum of the lanes. */
SMITH_INLINE smith_real smith_vtotal(smith_block a)
{
    SMITH_UNROLL
    for (int p = 1; p < SMITH_PARTS; p++)
        a.part[0] += a.part[p];
    smith_real sums[SMITH_WIDTH];
    memcpy(sums, a.part, sizeof sums);
    SMITH_UNROLL
    for (int distance = SMITH_WIDTH / 2; distance > 0; distance /= 2) {
        SMITH_UNROLL
        for (int l = 0; l < distance; l++)
            sums[l] += sums[l + distance];
    }
    return sums[0];
}

#endif
