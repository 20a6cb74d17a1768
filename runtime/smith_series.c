#include "smith_series.h"

#include "smith_math.h"

/* Term k of the product a b, from the terms of a that start at `first`. */
static smith_real convolve(const smith_series *a, const smith_series *b, int first, int k)
{
    smith_real sum = 0;
    for (int j = first; j <= k; j++)
        sum += a->c[j] * b->c[k - j];
    return sum;
}

/* Term k of u, where u' = rate a'. It reads only the terms of `rate` below k. */
static smith_real chain(const smith_series *rate, const smith_series *a, int k)
{
    smith_real sum = 0;
    for (int j = 1; j <= k; j++)
        sum += (smith_real)j * a->c[j] * rate->c[k - j];
    return sum / (smith_real)k;
}

static smith_series integrate(smith_real start, smith_series rate, smith_series a)
{
    smith_series u = smith_constant(start, a);
    for (int k = 1; k < a.terms; k++)
        u.c[k] = chain(&rate, &a, k);
    return u;
}

static smith_series reciprocal(smith_series a)
{
    return smith_div(smith_constant(1, a), a);
}

smith_series smith_constant(smith_real value, smith_series like)
{
    return (smith_series){like.terms, {value}};
}

smith_series smith_scale(smith_real k, smith_series a)
{
    for (int j = 0; j < a.terms; j++)
        a.c[j] *= k;
    return a;
}

smith_series smith_offset(smith_real k, smith_series a)
{
    a.c[0] += k;
    return a;
}

smith_series smith_neg(smith_series a)
{
    return smith_scale(-1, a);
}

smith_series smith_add(smith_series a, smith_series b)
{
    for (int k = 0; k < a.terms; k++)
        a.c[k] += b.c[k];
    return a;
}

smith_series smith_sub(smith_series a, smith_series b)
{
    return smith_add(a, smith_neg(b));
}

smith_series smith_mul(smith_series a, smith_series b)
{
    for (int k = a.terms - 1; k >= 0; k--)
        a.c[k] = convolve(&a, &b, 0, k);
    return a;
}

smith_series smith_div(smith_series a, smith_series b)
{
    for (int k = 0; k < a.terms; k++)
        a.c[k] = (a.c[k] - convolve(&b, &a, 1, k)) / b.c[0];
    return a;
}

/* a^p from its value at 0, by a u' = p u a'. */
static smith_series regular_power(smith_real start, smith_series a, smith_real p)
{
    smith_series u = smith_constant(start, a);
    for (int k = 1; k < a.terms; k++) {
        for (int j = 1; j <= k; j++)
            u.c[k] += (p * (smith_real)j - (smith_real)(k - j)) * a.c[j] * u.c[k - j];
        u.c[k] /= (smith_real)k * a.c[0];
    }
    return u;
}

/* A base x^m b has the power x^(m p) b^p, for x >= 0, as a norm has at rest. The terms below m p
 * vanish, and the others exist only if that is whole. Those that need more of b are taken as 0. */
static smith_series real_power(smith_real start, smith_series a, smith_real p)
{
    if (a.c[0] != 0 || !(p > 0))
        return regular_power(start, a, p);
    int m = 1;
    while (m < a.terms && a.c[m] == 0)
        m++;
    smith_series u = smith_constant(0, a), b = {a.terms - m, {0}};
    if (b.terms == 0)
        return u;
    for (int k = 0; k < b.terms; k++)
        b.c[k] = a.c[m + k];
    b = regular_power(pow(b.c[0], p), b, p);
    const smith_real order = (smith_real)m * p;
    for (int k = 1; k < a.terms; k++)
        if ((smith_real)k >= order)
            u.c[k] = order == floor(order) ? b.c[k - (int)order] : (smith_real)NAN;
    return u;
}

static smith_series whole_power(smith_series base, unsigned exponent)
{
    smith_series power = smith_constant(1, base);
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2 == 1)
            power = smith_mul(power, base);
        base = smith_mul(base, base);
    }
    return power;
}

static smith_series exponential(smith_real start, smith_series a)
{
    smith_series u = smith_constant(start, a);
    for (int k = 1; k < a.terms; k++)
        u.c[k] = chain(&u, &a, k);
    return u;
}

smith_series smith_pow(smith_series base, smith_series exponent)
{
    const smith_real p = exponent.c[0];
    for (int k = 1; k < exponent.terms; k++)
        if (exponent.c[k] != 0)
            return exponential(pow(base.c[0], p), smith_mul(exponent, smith_log(base)));
    if (p >= 0 && p <= SMITH_MAX_TERMS && p == floor(p))
        return whole_power(base, (unsigned)p);
    return real_power(pow(base.c[0], p), base, p);
}

smith_series smith_sqrt(smith_series a)
{
    return real_power(sqrt(a.c[0]), a, (smith_real)1 / 2);
}

smith_series smith_cbrt(smith_series a)
{
    return real_power(cbrt(a.c[0]), a, (smith_real)1 / 3);
}

smith_series smith_exp(smith_series a)
{
    return exponential(exp(a.c[0]), a);
}

smith_series smith_log(smith_series a)
{
    return integrate(log(a.c[0]), reciprocal(a), a);
}

smith_series smith_log10(smith_series a)
{
    return integrate(log10(a.c[0]), reciprocal(smith_scale(log((smith_real)10), a)), a);
}

/* The u with u'' = sign u as a function of a, from its value and slope at a(0). */
static smith_series oscillate(smith_real value, smith_real slope, smith_real sign, smith_series a)
{
    smith_series u = smith_constant(value, a), rate = smith_constant(slope, a);
    for (int k = 1; k < a.terms; k++) {
        u.c[k] = chain(&rate, &a, k);
        rate.c[k] = sign * chain(&u, &a, k);
    }
    return u;
}

smith_series smith_sin(smith_series a)
{
    return oscillate(sin(a.c[0]), cos(a.c[0]), -1, a);
}

smith_series smith_cos(smith_series a)
{
    return oscillate(cos(a.c[0]), -sin(a.c[0]), -1, a);
}

smith_series smith_sinh(smith_series a)
{
    return oscillate(sinh(a.c[0]), cosh(a.c[0]), 1, a);
}

smith_series smith_cosh(smith_series a)
{
    return oscillate(cosh(a.c[0]), sinh(a.c[0]), 1, a);
}

/* The u with u' = 1 + sign u^2 as a function of a. */
static smith_series tangent(smith_real value, smith_real sign, smith_series a)
{
    smith_series u = smith_constant(value, a), rate = smith_constant(1 + sign * value * value, a);
    for (int k = 1; k < a.terms; k++) {
        u.c[k] = chain(&rate, &a, k);
        rate.c[k] = sign * convolve(&u, &u, 0, k);
    }
    return u;
}

smith_series smith_tan(smith_series a)
{
    return tangent(tan(a.c[0]), 1, a);
}

smith_series smith_tanh(smith_series a)
{
    return tangent(tanh(a.c[0]), -1, a);
}

static smith_series arcsine_rate(smith_series a)
{
    return reciprocal(smith_sqrt(smith_mul(smith_offset(1, a), smith_offset(1, smith_neg(a)))));
}

smith_series smith_asin(smith_series a)
{
    return integrate(asin(a.c[0]), arcsine_rate(a), a);
}

smith_series smith_acos(smith_series a)
{
    return integrate(acos(a.c[0]), smith_neg(arcsine_rate(a)), a);
}

smith_series smith_atan(smith_series a)
{
    return integrate(atan(a.c[0]), reciprocal(smith_offset(1, smith_mul(a, a))), a);
}

smith_series smith_atan2(smith_series y, smith_series x)
{
    const smith_series square = smith_add(smith_mul(x, x), smith_mul(y, y));
    return smith_sub(integrate(atan2(y.c[0], x.c[0]), smith_div(x, square), y),
                     integrate(0, smith_div(y, square), x));
}

smith_series smith_erf(smith_series a)
{
    const smith_real slope_at_zero = 1 / sqrt(atan((smith_real)1));
    const smith_series bell = smith_exp(smith_neg(smith_mul(a, a)));
    return integrate(erf(a.c[0]), smith_scale(slope_at_zero, bell), a);
}
