// factors.h for several complex shifts. The shift and the vector to solve for are arranged as
// collocation/small_split.h has it.

typedef smith_block lu_entry;
typedef smith_real lu_real;

#define EACH_REAL_PART(p) \
    SMITH_UNROLL \
    for (int p = 0; p + 1 < SMITH_PARTS; p += 2) /* NOLINT(bugprone-macro-parentheses): a name */

SMITH_INLINE lu_entry split_addreal(lu_entry a, lu_real k)
{
    if (!IS_SPLIT)
        return smith_caddreal(a, k);
    EACH_REAL_PART(p)
    a.part[p] += k;
    return a;
}

SMITH_INLINE lu_entry split_real(lu_real k)
{
    lu_entry a = IS_SPLIT ? smith_czero() : smith_creal(k);
    for (int p = 0; IS_SPLIT && p < SMITH_PARTS; p += 2)
        a.part[p] = k - a.part[p];
    return a;
}

SMITH_INLINE lu_entry split_mul(lu_entry a, lu_entry b)
{
    if (!IS_SPLIT)
        return smith_cmul(a, b);
    EACH_REAL_PART(p)
    {
        const smith_part re = a.part[p], im = a.part[p + IMAGINARY];
        a.part[p] = re * b.part[p] - im * b.part[p + IMAGINARY];
        a.part[p + IMAGINARY] = re * b.part[p + IMAGINARY] + im * b.part[p];
    }
    return a;
}

SMITH_INLINE lu_entry split_submul(lu_entry sum, lu_entry a, lu_entry b)
{
    if (!IS_SPLIT)
        return smith_csubmul(sum, a, b);
    b = smith_vshared(b); /* or gcc loads it once for each use */
    EACH_REAL_PART(p)
    {
        const int q = p + IMAGINARY;
        sum.part[p] = sum.part[p] - a.part[p] * b.part[p] + a.part[q] * b.part[q];
        sum.part[q] = sum.part[q] - a.part[p] * b.part[q] - a.part[q] * b.part[p];
    }
    return sum;
}

SMITH_INLINE lu_entry split_inverse(lu_entry a)
{
    if (!IS_SPLIT)
        return smith_cinverse(a);
    EACH_REAL_PART(p)
    {
        const smith_part re = a.part[p], im = a.part[p + IMAGINARY], norm = re * re + im * im;
        a.part[p] = re / norm;
        a.part[p + IMAGINARY] = -im / norm;
    }
    return a;
}

/* Two sums for each part, so that each waits for one product at a time. */
SMITH_INLINE smith_cdot split_dot_start(lu_entry first)
{
    return IS_SPLIT ? (smith_cdot){first, smith_czero()} : smith_cdot_start(first);
}

SMITH_INLINE smith_cdot split_dot_subtract(smith_cdot sum, lu_entry a, lu_entry b)
{
    if (!IS_SPLIT)
        return smith_cdot_subtract(sum, a, b);
    a = smith_vshared(a);
    EACH_REAL_PART(p)
    {
        const int q = p + IMAGINARY;
        sum.straight.part[p] -= a.part[p] * b.part[p];
        sum.straight.part[q] -= a.part[p] * b.part[q];
        sum.crossed.part[p] += a.part[q] * b.part[q];
        sum.crossed.part[q] -= a.part[q] * b.part[p];
    }
    return sum;
}

SMITH_INLINE lu_entry split_dot_value(smith_cdot sum)
{
    return IS_SPLIT ? smith_vadd(sum.straight, sum.crossed) : smith_cdot_value(sum);
}

#define smith_creal split_real
#define smith_caddreal split_addreal
#define smith_cmul split_mul
#define smith_csubmul split_submul
#define smith_cinverse split_inverse
#define smith_cdot_start split_dot_start
#define smith_cdot_subtract split_dot_subtract
#define smith_cdot_value split_dot_value

#include "templates/lu/factors.h"

#undef smith_creal
#undef smith_caddreal
#undef smith_cmul
#undef smith_csubmul
#undef smith_cinverse
#undef smith_cdot_start
#undef smith_cdot_subtract
#undef smith_cdot_value
