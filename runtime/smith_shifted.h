/* The systems (shift + A) x = b for several complex shifts and one real matrix, solved together.
 * Each pair of lanes holds one system's real and imaginary part. For emitted code. */
#ifndef SMITH_SHIFTED_H
#define SMITH_SHIFTED_H

#include "smith_block.h"

enum { SMITH_PAIRS = SMITH_LANES / 2 };

#if SMITH_WIDTH > 1
/* A list with two items for each pair of lanes in a part. Constant lists compile far faster than
 * the loops of smith_vpermute. */
#if SMITH_WIDTH == 2
#define SMITH_BY_PAIR(even, odd, stride) even, odd
#elif SMITH_WIDTH == 4
#define SMITH_BY_PAIR(even, odd, stride) even, odd, (even) + (stride), (odd) + (stride)
#else
#define SMITH_BY_PAIR(even, odd, stride) \
    even, odd, (even) + (stride), (odd) + (stride), (even) + 2 * (stride), (odd) + 2 * (stride), \
        (even) + 3 * (stride), (odd) + 3 * (stride)
#endif
#ifdef __clang__
#define SMITH_PICK(x, even, odd) __builtin_shufflevector(x, x, SMITH_BY_PAIR(even, odd, 2))
#define SMITH_PICK_FROM(x, y, even, odd) __builtin_shufflevector(x, y, SMITH_BY_PAIR(even, odd, 2))
#else
#define SMITH_PICK(x, even, odd) \
    __builtin_shuffle(x, (smith_part_index){SMITH_BY_PAIR(even, odd, 2)})
#define SMITH_PICK_FROM(x, y, even, odd) \
    __builtin_shuffle(x, y, (smith_part_index){SMITH_BY_PAIR(even, odd, 2)})
#endif
#define SMITH_PICK_IN_PAIRS(a, even, odd) \
    SMITH_ON_PARTS((a).part[p] = SMITH_PICK((a).part[p], even, odd))
#else
#define SMITH_PICK_IN_PAIRS(a, even, odd) \
    for (int l = 0; l < SMITH_LANES; l += 2) { \
        const smith_real pair[] = {(a).part[l], (a).part[l + 1]}; \
        (a).part[l] = pair[even]; \
        (a).part[l + 1] = pair[odd]; \
    }
#endif

/* The real part in both lanes of each pair; the imaginary part; and the two exchanged. */
SMITH_INLINE smith_block smith_cboth_re(smith_block a)
{
    SMITH_PICK_IN_PAIRS(a, 0, 0);
    return a;
}

SMITH_INLINE smith_block smith_cboth_im(smith_block a)
{
    SMITH_PICK_IN_PAIRS(a, 1, 1);
    return a;
}

SMITH_INLINE smith_block smith_cswap(smith_block a)
{
    SMITH_PICK_IN_PAIRS(a, 1, 0);
    return a;
}

/* re + i im in every pair. */
SMITH_INLINE smith_block smith_cconstant(smith_real re, smith_real im)
{
    smith_block a;
#if SMITH_WIDTH > 1
    const smith_part part = {SMITH_BY_PAIR(re, im, -(smith_real)0)};
    SMITH_ON_PARTS(a.part[p] = part);
#else
    SMITH_ON_PARTS(a.part[p] = p % 2 == 0 ? re : im);
#endif
    return a;
}

SMITH_INLINE smith_block smith_creal(smith_real re)
{
    return smith_vscale(re, smith_cconstant(1, 0));
}

SMITH_INLINE smith_block smith_czero(void)
{
    return smith_vsplat(0);
}

#define smith_cadd smith_vadd

SMITH_INLINE smith_block smith_caddreal(smith_block a, smith_real k)
{
    return smith_vadd(a, smith_creal(k));
}

SMITH_INLINE smith_block smith_cscale(smith_real k, smith_block a)
{
    return smith_vscale(k, a);
}

/* The imaginary part of a, times i b. The sign goes on a, which is usually ready sooner. */
SMITH_INLINE smith_block smith_ccross(smith_block a, smith_block b)
{
    return smith_vtimes(smith_vtimes(smith_cboth_im(a), smith_cconstant(-1, 1)), smith_cswap(b));
}

SMITH_INLINE smith_block smith_cmul(smith_block a, smith_block b)
{
    return smith_vadd(smith_vtimes(smith_cboth_re(a), b), smith_ccross(a, b));
}

/* sum - a b */
SMITH_INLINE smith_block smith_csubmul(smith_block sum, smith_block a, smith_block b)
{
    sum = smith_vsub(sum, smith_vtimes(smith_cboth_re(a), b));
    return smith_vsub(sum, smith_ccross(a, b));
}

/* sum - k b, for a real k. */
SMITH_INLINE smith_block smith_csubscale(smith_block sum, smith_real k, smith_block b)
{
    return smith_vsub(sum, smith_vscale(k, b));
}

/* A sum of products, kept so that each takes one shuffle: `straight` has the products of like
 * parts, and `crossed` those of a real and an imaginary part. */
typedef struct {
    smith_block straight, crossed;
} smith_cdot;

SMITH_INLINE smith_cdot smith_cdot_start(smith_block first)
{
    return (smith_cdot){smith_vtimes(first, smith_cconstant(1, 0)),
                        smith_vtimes(first, smith_cconstant(0, 1))};
}

/* sum - a b */
SMITH_INLINE smith_cdot smith_cdot_subtract(smith_cdot sum, smith_block a, smith_block b)
{
    const smith_block swapped = smith_cswap(a);
    return (smith_cdot){smith_vsub(sum.straight, smith_vtimes(a, b)),
                        smith_vsub(sum.crossed, smith_vtimes(swapped, b))};
}

SMITH_INLINE smith_block smith_cdot_value(smith_cdot sum)
{
    const smith_block re = smith_vsub(sum.straight, smith_cswap(sum.straight));
    const smith_block im = smith_vadd(sum.crossed, smith_cswap(sum.crossed));
    return smith_vadd(smith_vtimes(re, smith_cconstant(1, 0)),
                      smith_vtimes(im, smith_cconstant(0, 1)));
}

SMITH_INLINE smith_block smith_cinverse(smith_block a)
{
    const smith_block squares = smith_vtimes(a, a);
    const smith_block norm = smith_vadd(squares, smith_cswap(squares));
    return smith_vover(smith_vtimes(a, smith_cconstant(1, -1)), norm);
}

/* Whether multipliers and inverse pivots from a fixed pivot order leave half the digits. */
static inline bool smith_pivots_are_safe(const smith_block *entries, int count)
{
    smith_block even = smith_vsplat(0), odd = even; /* two sums wait half as long as one */
    for (int e = 0; e + 1 < count; e += 2) {
        even = smith_vadd(even, smith_vtimes(entries[e], entries[e]));
        odd = smith_vadd(odd, smith_vtimes(entries[e + 1], entries[e + 1]));
    }
    if (count % 2 != 0)
        even = smith_vadd(even, smith_vtimes(entries[count - 1], entries[count - 1]));
    return smith_vtotal(smith_vadd(even, odd)) < 1 / SMITH_EPSILON;
}

static inline smith_real smith_pair_size(const smith_block *a, int pair)
{
    return fabs(smith_lane(a, 2 * pair)) + fabs(smith_lane(a, 2 * pair + 1));
}

static inline void smith_pair_swap(smith_block *a, smith_block *b, int pair)
{
    for (int l = 2 * pair; l < 2 * pair + 2; l++) {
        const smith_real kept = smith_lane(a, l);
        smith_lanes(a)[l] = smith_lane(b, l);
        smith_lanes(b)[l] = kept;
    }
}

/* Each system picks its own row for column k, and keeps the diagonal if that is nearly as good. */
static inline bool smith_dense_pivot(smith_block *lu, size_t *pivots, size_t n, size_t k)
{
    for (int pair = 0; pair < SMITH_PAIRS; pair++) {
        size_t best = k;
        smith_real largest = 8 * smith_pair_size(&lu[k * n + k], pair);
        for (size_t i = k + 1; i < n; i++) {
            if (smith_pair_size(&lu[i * n + k], pair) > largest) {
                largest = smith_pair_size(&lu[i * n + k], pair);
                best = i;
            }
        }
        if (!(largest > 8 * SMITH_TINY))
            return false;
        pivots[k * SMITH_PAIRS + (size_t)pair] = best;
        for (size_t j = 0; best != k && j < n; j++)
            smith_pair_swap(&lu[k * n + j], &lu[best * n + j], pair);
    }
    return true;
}

/* LU in place, with inverse pivots on the diagonal. False if a system is singular. */
static inline bool smith_dense_factor(smith_block *lu, size_t *pivots, size_t n)
{
    for (size_t k = 0; k < n; k++) {
        if (!smith_dense_pivot(lu, pivots, n, k))
            return false;
        lu[k * n + k] = smith_cinverse(lu[k * n + k]);
        for (size_t i = k + 1; i < n; i++) {
            if (smith_vtotal(smith_vtimes(lu[i * n + k], lu[i * n + k])) == 0)
                continue;
            const smith_block multiplier = smith_cmul(lu[i * n + k], lu[k * n + k]);
            lu[i * n + k] = multiplier;
            for (size_t j = k + 1; j < n; j++)
                lu[i * n + j] = smith_csubmul(lu[i * n + j], multiplier, lu[k * n + j]);
        }
    }
    return true;
}

static inline void smith_dense_solve(const smith_block *lu, const size_t *pivots, size_t n,
                                     smith_block *x)
{
    for (size_t i = 0; i < n; i++) {
        for (int pair = 0; pair < SMITH_PAIRS; pair++)
            if (pivots[i * SMITH_PAIRS + (size_t)pair] != i)
                smith_pair_swap(&x[i], &x[pivots[i * SMITH_PAIRS + (size_t)pair]], pair);
        smith_block sum = x[i];
        for (size_t j = 0; j < i; j++)
            sum = smith_csubmul(sum, lu[i * n + j], x[j]);
        x[i] = sum;
    }
    for (size_t i = n; i-- > 0;) {
        smith_block sum = x[i];
        for (size_t j = n - 1; j > i; j--)
            sum = smith_csubmul(sum, lu[i * n + j], x[j]);
        x[i] = smith_cmul(lu[i * n + i], sum);
    }
}

#endif
