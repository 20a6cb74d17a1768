/* Makes libm's usual names work on smith_real. For the runtime's sources and emitted code; no
 * public header includes it. */
#ifndef SMITH_MATH_H
#define SMITH_MATH_H

#include <math.h>

#include "smith_real.h"

#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__ && !defined(SMITH_ALLOW_FAST_MATH)
#error "-ffast-math removes the checks for NaN: drop it here, or define SMITH_ALLOW_FAST_MATH"
#endif

/* glibc has these, but declares them only on request and only for gcc. */
#if defined(SMITH_QUAD) && LDBL_MANT_DIG != 113
typedef smith_real smith_unary(smith_real), smith_binary(smith_real, smith_real);
smith_unary acosf128, acoshf128, asinf128, asinhf128, atanf128, cbrtf128, ceilf128, cosf128,
    coshf128, erff128, expf128, expm1f128, fabsf128, floorf128, logf128, log10f128, log1pf128,
    roundf128, sinf128, sinhf128, sqrtf128, tanf128, tanhf128;
smith_binary atan2f128, copysignf128, fmodf128, hypotf128, powf128;
#endif

#if SMITH_REAL_BITS != 53
#define acos SMITH_LIBM(acos)
#define acosh SMITH_LIBM(acosh)
#define asin SMITH_LIBM(asin)
#define asinh SMITH_LIBM(asinh)
#define atan SMITH_LIBM(atan)
#define atan2 SMITH_LIBM(atan2)
#define cbrt SMITH_LIBM(cbrt)
#define ceil SMITH_LIBM(ceil)
#define copysign SMITH_LIBM(copysign)
#define cos SMITH_LIBM(cos)
#define cosh SMITH_LIBM(cosh)
#define erf SMITH_LIBM(erf)
#define exp SMITH_LIBM(exp)
#define expm1 SMITH_LIBM(expm1)
#define fabs SMITH_LIBM(fabs)
#define floor SMITH_LIBM(floor)
#define fmod SMITH_LIBM(fmod)
#define hypot SMITH_LIBM(hypot)
#define log SMITH_LIBM(log)
#define log10 SMITH_LIBM(log10)
#define log1p SMITH_LIBM(log1p)
#define pow SMITH_LIBM(pow)
#define round SMITH_LIBM(round)
#define sin SMITH_LIBM(sin)
#define sinh SMITH_LIBM(sinh)
#define sqrt SMITH_LIBM(sqrt)
#define tan SMITH_LIBM(tan)
#define tanh SMITH_LIBM(tanh)
#endif

/* pow, for an exponent that is often small and whole, as in Hill's law. Products are then several
 * times as quick, and err by no more than the rounding of x itself makes. */
static inline smith_real smith_power(smith_real x, smith_real exponent)
{
    enum { MOST = 16 };
    if (!(exponent >= 0 && exponent <= MOST && exponent == (smith_real)(int)exponent))
        return pow(x, exponent);
    const int n = (int)exponent;
    const smith_real x2 = x * x, x4 = x2 * x2, x8 = x4 * x4;
    return n == MOST ? x8 * x8
                     : (n & 1 ? x : 1) * (n & 2 ? x2 : 1) * ((n & 4 ? x4 : 1) * (n & 8 ? x8 : 1));
}

#endif
