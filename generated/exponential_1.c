/* stepsmith emit exponential:1 --name exponential_1 -o .
 *
 * Made by stepsmith 0.2.0 with the command above: regenerate it rather than edit it.
 * exponential:1 has order 2 and the stability function exp(z).
 */

/* Steps of eps u' + a(t) u = f(t), after Zverev, which are stable however small eps is. With
 * z = a h/eps and g = f h/eps at the step's points, each is one expression in z, g and u. */
#include "exponential_1.h"

/* Enough to fill the widest vector. */
#define SMITH_BLOCK_SIZE 16
#include "smith_block.h"

/* A step uses a and f at POINTS points, and spans STRIDE of their intervals. */
enum { POINTS = 2, LAST = POINTS - 1, STRIDE = POINTS > 1 ? POINTS - 1 : 1 };

/* The series S of (exp(z) - 1 - z)/z^2, and the |z| below which it is used. */
static const smith_real SERIES[] = {
    0.5,
    0.16666666666666667 /* 1/6 */,
    0.041666666666666667 /* 1/24 */,
    0.008333333333333333 /* 1/120 */,
    0.001388888888888889 /* 1/720 */,
    0.0001984126984126984 /* 1/5040 */,
    2.48015873015873e-5 /* 1/40320 */,
    2.7557319223985891e-6 /* 1/362880 */,
    2.755731922398589e-7 /* 1/3628800 */,
    2.505210838544172e-8 /* 1/39916800 */,
    2.08767569878681e-9 /* 1/479001600 */,
    1.60590438368216146e-10 /* 1/6227020800 */,
    1.1470745597729725e-11 /* 1/87178291200 */,
    7.647163731819816e-13 /* 1/1307674368000 */,
    4.779477332387385e-14 /* 1/20922789888000 */,
    2.81145725434552076e-15 /* 1/355687428096000 */,
    1.5619206968586226e-16 /* 1/6402373705728000 */,
    8.22063524662433e-18 /* 1/121645100408832000 */,
    4.110317623312165e-19 /* 1/2432902008176640000 */,
    1.95729410633912612e-20 /* 1/51090942171709440000 */,
    8.8967913924505733e-22 /* 1/1124000727777607680000 */,
    3.868170170630684e-23 /* 1/25852016738884976640000 */,
};
enum { SERIES_TERMS = sizeof SERIES / sizeof *SERIES, SERIES_REACH = 2 };

/* The terms that suffice for |z| <= 1/2. */
enum { SHORT_SERIES = 14 };

/* log 2, in two parts so that multiples of the first are exact. */
#define LOG2_HIGH 0.6931471805601177
#define LOG2_LOW (-1.7239444525614835e-13)

/* The next u is base + change. The base is u while a step changes it little, so that the change
 * keeps its digits; otherwise it is 0, so that a decayed u keeps its own. */
typedef struct {
    smith_real base, change;
} next_value;

static inline smith_status check_finite(next_value next)
{
    return isfinite(next.base + next.change) ? SMITH_OK : SMITH_NOT_FINITE;
}

/* Kahan's summation: *lost is what rounding has so far left out of u. */
static inline smith_real add_carefully(next_value next, smith_real *lost)
{
    const smith_real change = next.base != 0 ? next.change + *lost : next.change;
    const smith_real sum = next.base + change;
    *lost = change - (sum - next.base);
    return sum;
}

/* ---- One step: u_next = e u + xi g1 + eta g0, with g = f h/eps, at the mean z of a h/eps ----
 *
 *     e = exp(-z),  xi = (z - 1 + e)/z^2,  eta = (1 - e (z + 1))/z^2,  beta = xi + eta
 *
 * Those forms cancel for small z. There xi = S(-z) and eta = e S(z). */

static inline smith_real series(smith_real z)
{
    const int terms = 2 * fabs(z) <= 1 ? SHORT_SERIES : SERIES_TERMS;
    smith_real sum = SERIES[terms - 1];
    for (int k = terms - 2; k >= 0; k--)
        sum = sum * z + SERIES[k];
    return sum;
}

static inline smith_status take_step(smith_real eps, smith_real h, const smith_real *a,
                                     const smith_real *f, smith_real u, next_value *next)
{
    const smith_real mean = (a[0] + a[1]) / 2;
    const smith_real left = f[0], right = f[1];
    if (eps == 0 && mean == 0)
        return SMITH_BAD_DENOMINATOR;
    const smith_real z = eps != 0 ? mean * h / eps : (smith_real)INFINITY, e = exp(-z);
    if (fabs(z) < SERIES_REACH) {
        const smith_real xi = series(-z), eta = e * series(z);
        const smith_real source = (xi * right + eta * left) * h / eps;
        *next = 2 * fabs(z) < 1 ? (next_value){u, source - z * (xi + eta) * u}
                                : (next_value){0, source + e * u};
    } else { /* z xi and z eta stay in range, even if z is infinite */
        const smith_real beta = (1 - e) / z;
        *next = (next_value){0, ((1 - beta) * right + (beta - e) * left) / mean + e * u};
    }
    return check_finite(*next);
}

/* ---- The same step in every lane of a vector ---- */

#if SMITH_WIDTH > 1
/* All ones in the lanes where a comparison holds. */
typedef smith_part_index lane_mask;
#define WHERE(comparison) as_bits((lane_mask)(comparison))

/* Unless a mask is plain bits to it, gcc selects with slow instructions, or lane by lane. */
SMITH_INLINE lane_mask as_bits(lane_mask mask)
{
#ifndef __AVX512F__
    SMITH_OPAQUE(mask);
#endif
    return mask;
}

SMITH_INLINE smith_part only(lane_mask where, smith_part a)
{
    return (smith_part)(where & (lane_mask)a);
}

SMITH_INLINE smith_part either(lane_mask where, smith_part a, smith_part otherwise)
{
    return (smith_part)((where & (lane_mask)a) | (~where & (lane_mask)otherwise));
}
#endif

#if SMITH_WIDTH > 1
#ifdef SMITH_FLOAT
enum { EXPONENT_BIAS = FLT_MAX_EXP - 1 };
#else
enum { EXPONENT_BIAS = DBL_MAX_EXP - 1 };
#endif

SMITH_INLINE smith_part series_lanes(smith_part z, int terms)
{
    smith_part sum = z * SERIES[terms - 1] + SERIES[terms - 2];
    SMITH_UNROLL
    for (int k = terms - 3; k >= 0; k--)
        sum = sum * z + SERIES[k];
    return sum;
}

/* exp(-z) for z >= 0, as exp(r)/2^k. The power comes in two factors, so that it can underflow. */
SMITH_INLINE smith_part decay(smith_part z)
{
    const lane_mask in_range = WHERE(z < (smith_real)EXPONENT_BIAS);
    z = only(in_range, z);
    const lane_mask k = __builtin_convertvector(z * (1 / LOG2_HIGH) + (smith_real)0.5, lane_mask);
    const smith_part whole = __builtin_convertvector(k, smith_part);
    const smith_part r = (whole * LOG2_HIGH - z) + whole * LOG2_LOW;
    const smith_part reduced = 1 + (r + r * r * series_lanes(r, SHORT_SERIES));
    const lane_mask first = (int)EXPONENT_BIAS - (k >> 1), second = first - (k & 1);
    return only(in_range, reduced * (smith_part)(first << (SMITH_REAL_BITS - 1)) *
                              (smith_part)(second << (SMITH_REAL_BITS - 1)));
}

enum { LANE_WAYS = 1 };

/* Returns the lanes in which *u is now the step's result, if it is finite. */
SMITH_INLINE lane_mask step_lanes(int way, smith_part eps, smith_real h, const smith_part *a,
                                  const smith_part *f, smith_part *u)
{
    (void)way;
    const smith_part left = f[0], right = f[1];
    const smith_part mean = (a[0] + a[1]) / 2, z = mean * h / eps;
    const lane_mask decays = WHERE(z >= 0), is_near = WHERE(z < (smith_real)SERIES_REACH);
    const smith_part e = decay(only(decays, z)), near = only(is_near, z), beta = (1 - e) / z;
    const smith_part xi = series_lanes(-near, SERIES_TERMS);
    const smith_part eta = e * series_lanes(near, SERIES_TERMS);
    const smith_part source =
        either(is_near, (xi * right + eta * left) * h, (1 - beta) * right + (beta - e) * left) /
        either(is_near, eps, mean);
    const lane_mask is_mild = WHERE(2 * z < 1);
    *u = only(is_mild, *u) + (source + either(is_mild, -near * (xi + eta), e) * *u);
    return decays;
}
#endif

/* ---- Many steps ---- */

static smith_status fail_at(smith_status status, size_t index, size_t *failed)
{
    if (failed != NULL)
        *failed = index;
    return status;
}

static smith_status march(smith_real eps, size_t count, const smith_real *x, const smith_real *a,
                          const smith_real *f, smith_real *u, size_t *failed)
{
    smith_real lost = 0;
    for (size_t i = 1; i < count; i++) {
        const smith_real h = x[i] - x[i - 1];
        if (!(x[1] > x[0] ? h > 0 : h < 0))
            return fail_at(SMITH_BAD_ARGUMENT, i, failed);
        const size_t first = i * STRIDE - LAST;
        next_value next;
        const smith_status status = take_step(eps, h, a + first, f + first, u[i - 1], &next);
        if (status != SMITH_OK)
            return fail_at(status, i, failed);
        u[i] = add_carefully(next, &lost);
    }
    return SMITH_OK;
}

/* The arguments of the array step that it only reads. */
typedef struct {
    const smith_real *eps, *a[POINTS], *f[POINTS];
    smith_real h;
} equations;

static smith_status step_singly(const equations *all, size_t first, size_t end, smith_real *u,
                                size_t *failed)
{
    for (size_t i = first; i < end; i++) {
        smith_real a[POINTS], f[POINTS];
        for (int j = 0; j < POINTS; j++) {
            a[j] = all->a[j][i];
            f[j] = all->f[j][i];
        }
        next_value next;
        const smith_status status = take_step(all->eps[i], all->h, a, f, u[i], &next);
        if (status != SMITH_OK)
            return fail_at(status, i, failed);
        u[i] = next.base + next.change;
    }
    return SMITH_OK;
}

#if SMITH_WIDTH > 1
/* Lanes are tested once for this many equations. */
enum { BATCH = 16 * SMITH_WIDTH };

SMITH_INLINE smith_part load(const smith_real *values)
{
    smith_part lanes;
    memcpy(&lanes, values, sizeof lanes);
    return lanes;
}

/* Steps whole vectors of equations. If any is out of the ordinary, it changes nothing and returns
 * false. */
SMITH_INLINE bool step_batch(int way, equations all, size_t first, size_t end, smith_real *u)
{
    smith_part before[BATCH / SMITH_WIDTH], *kept = before;
    smith_part flaws = {0}; /* NaN once a result is not finite */
    lane_mask usual = WHERE(flaws == 0);
    for (size_t i = first; i < end; i += SMITH_WIDTH) {
        smith_part a[POINTS], f[POINTS], next = *kept++ = load(u + i);
        SMITH_UNROLL
        for (int j = 0; j < POINTS; j++) {
            a[j] = load(all.a[j] + i);
            f[j] = load(all.f[j] + i);
        }
        usual &= step_lanes(way, load(all.eps + i), all.h, a, f, &next);
        flaws += 0 * next;
        memcpy(u + i, &next, sizeof next);
    }
    usual &= WHERE(flaws == 0);
    bool all_usual = true;
    for (int lane = 0; lane < SMITH_WIDTH; lane++)
        all_usual &= usual[lane] != 0;
    if (!all_usual)
        memcpy(u + first, before, (end - first) * sizeof *u);
    return all_usual;
}
#endif

static smith_status step_array(size_t count, const smith_real *eps, smith_real h,
                               const smith_real *const a[POINTS], const smith_real *const f[POINTS],
                               smith_real *u, size_t *failed)
{
    equations all = {.eps = eps, .h = h};
    for (int j = 0; j < POINTS; j++) {
        all.a[j] = a[j];
        all.f[j] = f[j];
    }
    size_t done = 0;
#if SMITH_WIDTH > 1
    bool quick = LANE_WAYS > 1; /* until that way first fails */
    for (const size_t whole = count - count % SMITH_WIDTH; done < whole;) {
        const size_t end = whole - done > BATCH ? done + BATCH : whole;
        quick = quick && step_batch(0, all, done, end, u);
        const smith_status status = quick || step_batch(LANE_WAYS - 1, all, done, end, u)
                                        ? SMITH_OK
                                        : step_singly(&all, done, end, u, failed);
        if (status != SMITH_OK)
            return status;
        done = end;
    }
#endif
    return step_singly(&all, done, count, u, failed);
}

/* ---- The public functions ---- */

smith_status exponential_1_step(
    smith_real eps, smith_real h, const smith_real a[2], const smith_real f[2],
    smith_real *u)
{
    next_value next;
    const smith_status status = take_step(eps, h, a, f, *u, &next);
    if (status == SMITH_OK)
        *u = next.base + next.change;
    return status;
}

smith_status exponential_1_march(
    smith_real eps, size_t count, const smith_real *x, const smith_real *a, const smith_real *f,
    smith_real *u, size_t *failed)
{
    return march(eps, count, x, a, f, u, failed);
}

smith_status exponential_1_step_array(
    size_t count, const smith_real *eps, smith_real h, const smith_real *const a[2],
    const smith_real *const f[2], smith_real *u, size_t *failed)
{
    return step_array(count, eps, h, a, f, u, failed);
}

/* Made by stepsmith 0.2.0. SPDX-License-Identifier: 0BSD
 * This file is for exponential_1. Its checksum is a8a538f4926702d8. */
