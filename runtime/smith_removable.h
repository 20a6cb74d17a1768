/* (exp(x) - 1)/x and sin(x)/x, and derivative k of each, as smooth functions. The generator puts
 * them for quotients that are 0/0 at one point. Private to the runtime and emitted code. */
#ifndef SMITH_REMOVABLE_H
#define SMITH_REMOVABLE_H

#include "smith_math.h"
#include "smith_series.h"

/* The integral of s^k exp(x s) from 0 to 1. Integration by parts is stable only for large x. */
static inline smith_real exprel(smith_real x, smith_real k)
{
    if (k == 0 && 2 * fabs(x) < 1) /* further out exp is as good, and faster */
        return x != 0 ? expm1(x) / x : 1;
    if (!(fabs(x) < k)) {
        const smith_real growth = exp(x);
        smith_real value = (growth - 1) / x;
        for (int j = 1; j <= (int)k; j++)
            value = (growth - (smith_real)j * value) / x;
        return value;
    }
    smith_real sum = 0, term = 1 / (k + 1);
    for (int j = 2; fabs(term) > SMITH_EPSILON * fabs(sum) / 4; j++) {
        sum += term;
        term *= -x / (k + (smith_real)j);
    }
    return exp(x) * sum;
}

/* The real part of i^k times the integral of s^k exp(i x s), by the same two routes. */
static inline smith_real sinc(smith_real x, smith_real k)
{
    if (k == 0)
        return x != 0 ? sin(x) / x : 1;
    const smith_real turns[4] = {sin(x), cos(x), -sin(x), -cos(x)};
    smith_real value = 0;
    if (!(fabs(x) < k)) {
        for (int j = 0; j <= (int)k; j++)
            value = (turns[j % 4] - (smith_real)j * value) / x;
        return value;
    }
    smith_real term = 1 / (k + 1);
    for (int j = 1; fabs(term) > SMITH_EPSILON / (4 * k); j++) {
        value += term * turns[((int)k + j) % 4];
        term *= -x / (k + (smith_real)j + 1);
    }
    return value;
}

static inline smith_series smith_compose(smith_real (*function)(smith_real, smith_real),
                                         smith_series a, smith_real k)
{
    const smith_series change = smith_offset(-a.c[0], a);
    smith_series sum = smith_constant(0, a);
    for (int j = a.terms - 1; j >= 0; j--)
        sum = smith_offset(function(a.c[0], k + (smith_real)j),
                           smith_scale(1 / (smith_real)(j + 1), smith_mul(change, sum)));
    return sum;
}

static inline smith_series smith_exprel(smith_series a, smith_series k)
{
    return smith_compose(exprel, a, k.c[0]);
}

static inline smith_series smith_sinc(smith_series a, smith_series k)
{
    return smith_compose(sinc, a, k.c[0]);
}

#endif
