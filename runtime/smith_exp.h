/* exp in every lane of a block at once. For emitted code. */
#ifndef SMITH_EXP_H
#define SMITH_EXP_H

#include "smith_block.h"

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

#endif
