/* Steps that divide the lags. */
#include "smith_delay_work.h"

smith_real smith_delay_parts(smith_real length, smith_real step)
{
    const smith_real ratio = length / step, whole = round(ratio);
    return whole >= 0 && fabs(ratio - whole) <= 16 * SMITH_EPSILON * whole ? whole : -1;
}

/* Euclid's algorithm, in which fmod is exact. */
smith_real smith_delay_fraction(smith_real value, smith_real slack)
{
    smith_real larger = 1, smaller = fmod(value, 1), before = 0;
    for (smith_real denominator = 1; denominator <= SMITH_DELAY_MAX_PARTS;) {
        if (smaller <= slack * denominator)
            return denominator;
        const smith_real rest = fmod(larger, smaller);
        const smith_real next = round((larger - rest) / smaller) * denominator + before;
        before = denominator;
        denominator = next;
        larger = smaller;
        smaller = rest;
    }
    return 0;
}

/* 0 if it is past the limit. */
static long common_multiple(long a, long b)
{
    long divisor = a;
    for (long other = b; other != 0;) {
        const long rest = divisor % other;
        divisor = other;
        other = rest;
    }
    return b <= SMITH_DELAY_MAX_PARTS / (a / divisor) ? a / divisor * b : 0;
}

smith_real smith_delay_common_step(const smith_real *lengths, size_t count)
{
    const smith_real longest = smith_delay_norm(lengths, count);
    if (longest == 0)
        return (smith_real)INFINITY;
    long parts = 1;
    for (size_t i = 0; i < count; i++) {
        const smith_real ratio = fabs(lengths[i]) / longest;
        const smith_real denominator = smith_delay_fraction(ratio, 8 * SMITH_EPSILON * ratio);
        parts = common_multiple(parts, (long)denominator);
        if (parts == 0)
            return 0;
    }
    return longest / (smith_real)parts;
}

smith_real smith_delay_fit(smith_real common, smith_real bound)
{
    if (!(common > 0 && bound > 0))
        return 0;
    if (!isfinite(common))
        return bound;
    const smith_real parts = smith_delay_parts(common, bound);
    return common / (parts > 0 ? parts : smith_larger(ceil(common / bound), 1));
}
