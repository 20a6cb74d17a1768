/* Taylor arithmetic on a block whose lanes hold, node by node, each node's Taylor coefficients.
 * For emitted code, which first defines SMITH_JET_LANES, the lanes in use; SMITH_JET_LEVELS, the
 * power that each stands for; and SMITH_JET_DEPTH, the most coefficients at one node. */
#ifndef SMITH_JET_H
#define SMITH_JET_H

#include "smith_block.h"
#include "smith_series.h"

/* exp in every lane of a block at once. */

#if SMITH_WIDTH > 1 && SMITH_REAL_BITS == 53
#define SMITH_HAS_VEXP

/* 2^n exp(r), with |r| <= ln(2)/2 and Taylor's series to r^13: good to an ulp for |x| < 700. */
SMITH_INLINE smith_part smith_part_exp(smith_part x)
{
    const double rounder = 0x1.8p52, log2_e = 0x1.71547652b82fep0;
    const double ln2_high = 0x1.62e42feep-1, ln2_low = 0x1.a39ef35793c76p-33;
    smith_part shifted = x * log2_e + rounder;
    SMITH_OPAQUE(shifted);
    const smith_part n = shifted - rounder;
    smith_part r = x - n * ln2_high;
    SMITH_OPAQUE(r);
    r -= n * ln2_low;
    /* The even and the odd terms are summed side by side, which halves the chain. */
    const smith_part square = r * r;
    smith_part even = {0}, odd = {0};
    double factorial = 6227020800; /* 13! */
    SMITH_UNROLL
    for (int k = 13; k > 1; k -= 2) {
        odd = odd * square + 1 / factorial;
        even = even * square + k / factorial;
        factorial /= k * (k - 1);
    }
    typedef unsigned long long bits __attribute__((vector_size(sizeof(smith_part))));
    const bits exponent = ((bits)shifted + 1023) << 52;
    return (1 + (r + square * (even + r * odd))) * (smith_part)exponent;
}

/* Each lane's result depends on that lane alone. */
SMITH_INLINE smith_block smith_vexp(smith_block a)
{
    enum { RANGE = 700 };
    smith_block result;
    SMITH_EACH_PART (p)
        result.part[p] = smith_part_exp(a.part[p]);
    if (smith_vtotal(smith_vtimes(a, a)) < RANGE * RANGE)
        return result;
    for (int l = 0; l < SMITH_LANES; l++)
        if (!(fabs(smith_lane(&a, l)) < RANGE))
            smith_lanes(&result)[l] = exp(smith_lane(&a, l));
    return result;
}
#endif

static const int smith_level[SMITH_LANES] = {SMITH_JET_LEVELS};

/* 1 in the lanes of a level from `least` to `most`, and 0 in the others. */
SMITH_INLINE smith_block smith_vlevels(int least, int most)
{
    smith_row mask;
    SMITH_UNROLL
    for (int l = 0; l < SMITH_LANES; l++)
        mask.lane[l] = smith_level[l] >= least && smith_level[l] <= most ? 1 : 0;
    return smith_vload(&mask);
}

SMITH_INLINE smith_block smith_vconstant(smith_real k)
{
    return SMITH_JET_DEPTH == 1 ? smith_vsplat(k) : smith_vscale(k, smith_vlevels(0, 0));
}

SMITH_INLINE smith_block smith_voffset(smith_real k, smith_block a)
{
    return smith_vadd(a, smith_vconstant(k));
}

/* The lane of this node's coefficient `level`, if that is not to the right. */
static inline int smith_sibling_lane(int lane, int level)
{
    return smith_level[lane] >= level ? lane - smith_level[lane] + level : lane;
}

static inline int smith_earlier_lane(int lane, int distance)
{
    return lane >= distance ? lane - distance : 0;
}

/* The terms of a b that come from the coefficients of a above the first. */
static inline smith_block smith_vmul_tail(smith_block sum, smith_block a, smith_block b)
{
    SMITH_UNROLL
    for (int j = 1; j < SMITH_JET_DEPTH; j++) {
        const smith_block factor = smith_vtimes(smith_vpermute(a, smith_sibling_lane, j),
                                                smith_vlevels(j, SMITH_JET_DEPTH));
        sum = smith_vadd(sum, smith_vtimes(factor, smith_vpermute(b, smith_earlier_lane, j)));
    }
    return sum;
}

SMITH_INLINE smith_block smith_vmul(smith_block a, smith_block b)
{
#if SMITH_JET_DEPTH == 1
    return smith_vtimes(a, b);
#else
    return smith_vmul_tail(smith_vtimes(smith_vpermute(a, smith_sibling_lane, 0), b), a, b);
#endif
}

/* Each pass makes one more coefficient right. */
static inline smith_block smith_vdiv(smith_block a, smith_block b)
{
    const smith_block leading = smith_vpermute(b, smith_sibling_lane, 0);
    smith_block quotient = smith_vover(a, leading);
    for (int j = 1; j < SMITH_JET_DEPTH; j++)
        quotient = smith_vover(smith_vmul_tail(a, smith_vneg(b), quotient), leading);
    return quotient;
}

/* The node whose first lane is `first`, as a series. */
static inline smith_series smith_jet_read(const smith_block *a, int first)
{
    smith_series series = {0};
    do {
        series.c[series.terms] = smith_lane(a, first + series.terms);
        series.terms++;
    } while (first + series.terms < SMITH_LANES && smith_level[first + series.terms] > 0);
    return series;
}

static inline void smith_jet_write(smith_block *a, int first, const smith_series *series, int terms)
{
    for (int k = 0; k < terms; k++)
        smith_lanes(a)[first + k] = series->c[k];
}

/* Unused lanes mirror the first: that spares a call of libm, and they raise no floating-point
 * exception of their own. */
SMITH_INLINE smith_block smith_vfill_unused(smith_block a)
{
    for (int l = SMITH_JET_LANES; l < SMITH_LANES; l++)
        smith_lanes(&a)[l] = smith_lane(&a, 0);
    return a;
}

/* Functions that libm computes go node by node. */
SMITH_INLINE smith_block smith_vmap(smith_real (*function)(smith_real), smith_block a)
{
#ifdef SMITH_HAS_VEXP
    if (function == exp)
        return smith_vexp(a);
#endif
    for (int l = 0; l < SMITH_JET_LANES; l++)
        smith_lanes(&a)[l] = function(smith_lane(&a, l));
    return smith_vfill_unused(a);
}

SMITH_INLINE smith_block smith_vmap2(smith_real (*function)(smith_real, smith_real), smith_block a,
                                     smith_block b)
{
    for (int l = 0; l < SMITH_JET_LANES; l++)
        smith_lanes(&a)[l] = function(smith_lane(&a, l), smith_lane(&b, l));
    return smith_vfill_unused(a);
}

/* exp(a0 + d) = exp(a0) (1 + d (1 + d/2 (...))), where powers of d soon vanish. */
static inline smith_block smith_vexp_series(smith_block a)
{
    const smith_block leading = smith_vpermute(a, smith_sibling_lane, 0);
    const smith_block rest = smith_vtimes(a, smith_vlevels(1, SMITH_JET_DEPTH));
    smith_block sum = smith_vconstant(1);
    for (int k = SMITH_JET_DEPTH - 1; k > 0; k--)
        sum = smith_voffset(1, smith_vscale(1 / (smith_real)k, smith_vmul(rest, sum)));
    return smith_vtimes(smith_vmap(exp, leading), sum);
}

static inline smith_block smith_vmap_series(smith_series (*function)(smith_series), smith_block a)
{
    if (function == smith_exp)
        return smith_vexp_series(a);
    for (int l = 0; l < SMITH_JET_LANES;) {
        const smith_series value = function(smith_jet_read(&a, l));
        smith_jet_write(&a, l, &value, value.terms);
        l += value.terms;
    }
    return smith_vfill_unused(a);
}

static inline smith_block smith_vmap2_series(smith_series (*function)(smith_series, smith_series),
                                             smith_block a, smith_block b)
{
    for (int l = 0; l < SMITH_JET_LANES;) {
        const smith_series value = function(smith_jet_read(&a, l), smith_jet_read(&b, l));
        smith_jet_write(&a, l, &value, value.terms);
        l += value.terms;
    }
    return smith_vfill_unused(a);
}

#endif
