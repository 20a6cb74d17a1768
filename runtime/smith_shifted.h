/* The systems (shift + A) x = b for several complex shifts and one real matrix, solved together.
 * Each pair of lanes holds one system's real and imaginary part. For emitted code. */
#ifndef SMITH_SHIFTED_H
#define SMITH_SHIFTED_H

#include "smith_block.h"

enum { SMITH_PAIRS = SMITH_LANES / 2 };

static inline int smith_pair_lane(int lane, int side)
{
    return lane - lane % 2 + side;
}

/* re + i im in every pair. */
SMITH_INLINE smith_block smith_cconstant(smith_real re, smith_real im)
{
    smith_row row;
    SMITH_UNROLL
    for (int l = 0; l < SMITH_LANES; l++)
        row.lane[l] = l % 2 == 0 ? re : im;
    return smith_vload(&row);
}

SMITH_INLINE smith_block smith_creal(smith_real re)
{
    return smith_vscale(re, smith_cconstant(1, 0));
}

SMITH_INLINE smith_block smith_czero(void)
{
    return smith_vsplat(0);
}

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
    return smith_vtimes(smith_vtimes(smith_vpermute(a, smith_pair_lane, 1), smith_cconstant(-1, 1)),
                        smith_vpermute(b, smith_partner_lane, 1));
}

SMITH_INLINE smith_block smith_cmul(smith_block a, smith_block b)
{
    return smith_vadd(smith_vtimes(smith_vpermute(a, smith_pair_lane, 0), b), smith_ccross(a, b));
}

/* sum - a b */
SMITH_INLINE smith_block smith_csubmul(smith_block sum, smith_block a, smith_block b)
{
    sum = smith_vsub(sum, smith_vtimes(smith_vpermute(a, smith_pair_lane, 0), b));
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
    const smith_block swapped = smith_vpermute(a, smith_partner_lane, 1);
    return (smith_cdot){smith_vsub(sum.straight, smith_vtimes(a, b)),
                        smith_vsub(sum.crossed, smith_vtimes(swapped, b))};
}

SMITH_INLINE smith_block smith_cdot_value(smith_cdot sum)
{
    const smith_block re =
        smith_vsub(sum.straight, smith_vpermute(sum.straight, smith_partner_lane, 1));
    const smith_block im =
        smith_vadd(sum.crossed, smith_vpermute(sum.crossed, smith_partner_lane, 1));
    return smith_vadd(smith_vtimes(re, smith_cconstant(1, 0)),
                      smith_vtimes(im, smith_cconstant(0, 1)));
}

SMITH_INLINE smith_block smith_cinverse(smith_block a)
{
    const smith_block squares = smith_vtimes(a, a);
    const smith_block norm = smith_vadd(squares, smith_vpermute(squares, smith_partner_lane, 1));
    return smith_vover(smith_vtimes(a, smith_cconstant(1, -1)), norm);
}

/* Whether multipliers and inverse pivots from a fixed pivot order leave half the digits. */
static inline bool smith_pivots_are_safe(const smith_block *entries, int count)
{
    smith_block squares = smith_vsplat(0);
    for (int e = 0; e < count; e++)
        squares = smith_vadd(squares, smith_vtimes(entries[e], entries[e]));
    return smith_vtotal(squares) < 1 / SMITH_EPSILON;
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
