/* stepsmith emit taylor:3,degree=1 --name taylor_3_degree1 -o .
 *
 * Made by stepsmith 0.2.0 with the command above: regenerate it rather than edit it.
 * taylor:3,degree=1 has order 2 and is A(alpha)-stable with alpha = 88.230152 degrees.
 */

/* Steps of eps u' + a(t) u = f(t), after Zverev, which are stable however small eps is. With
 * z = a h/eps and g = f h/eps at the step's points, each is one expression in z, g and u. */
#include "taylor_3_degree1.h"

/* Enough to fill the widest vector. */
#define SMITH_BLOCK_SIZE 16
#include "smith_block.h"

/* A step uses a and f at POINTS points, and spans STRIDE of their intervals. */
enum { POINTS = 2, LAST = POINTS - 1, STRIDE = POINTS > 1 ? POINTS - 1 : 1 };

/* The parts 1, D - 1 and N, all times one positive factor. */
enum { ONE, EXCESS, SOURCE, PARTS };

/* A smaller denominator has lost its digits. */
#define LEAST_DENOMINATOR DBL_MIN

/* The parts are homogeneous, so e, z and g are eps, a h and f h at any common scale.
 * As a recurrence: 11 additions and 21 multiplications. */
SMITH_INLINE void ratio_parts(smith_real e, const smith_real *z, const smith_real *g,
                              smith_real *ratio)
{
    const smith_real v1 = e * e;
    ratio[0] = e * v1; /* ONE */
    const smith_real v2 = z[0] - z[1];
    const smith_real v3 = z[1] + 0.75 * v2;
    const smith_real v4 = e * (z[1] + 0.66666666666666667 /* 2/3 */ * v2)
        + 0.3333333333333333 /* 1/3 */ * (z[1] * v3);
    ratio[1] = v1 * (z[1] + 0.5 * v2) + 0.5 * (z[1] * v4)
        + 0.16666666666666667 /* 1/6 */ * (v3 * (e * v2)); /* EXCESS */
    const smith_real v5 = g[0] - g[1];
    ratio[2] = (g[1] + 0.5 * v5) * v1 + 0.5 * (g[1] * v4)
        + 0.16666666666666667 /* 1/6 */ * (v3 * (v5 * e)); /* SOURCE */
}

#if SMITH_WIDTH > 1
SMITH_INLINE void ratio_lanes(smith_part e, const smith_part *z, const smith_part *g,
                              smith_part *ratio)
{
    const smith_part v1 = e * e;
    ratio[0] = e * v1; /* ONE */
    const smith_part v2 = z[0] - z[1];
    const smith_part v3 = z[1] + 0.75 * v2;
    const smith_part v4 = e * (z[1] + 0.66666666666666667 /* 2/3 */ * v2)
        + 0.3333333333333333 /* 1/3 */ * (z[1] * v3);
    ratio[1] = v1 * (z[1] + 0.5 * v2) + 0.5 * (z[1] * v4)
        + 0.16666666666666667 /* 1/6 */ * (v3 * (e * v2)); /* EXCESS */
    const smith_part v5 = g[0] - g[1];
    ratio[2] = (g[1] + 0.5 * v5) * v1 + 0.5 * (g[1] * v4)
        + 0.16666666666666667 /* 1/6 */ * (v3 * (v5 * e)); /* SOURCE */
}
#endif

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

/* ---- One step: u_next = (u + N(z, g))/D(z), with z = a h/eps and g = f h/eps ---- */

static inline smith_status take_step(smith_real eps, smith_real h, const smith_real *a,
                                     const smith_real *f, smith_real u, next_value *next)
{
    if (eps == 0) {
        if (a[LAST] == 0)
            return SMITH_BAD_DENOMINATOR;
        *next = (next_value){0, f[LAST] / a[LAST]};
        return check_finite(*next);
    }
    /* At this scale e and the mean |z| add up to 1, so nothing overflows. */
    smith_real total = fabs(a[0]);
    for (int j = 1; j < POINTS; j++)
        total += fabs(a[j]);
    const smith_real size = fabs(eps) + fabs(h) / POINTS * total;
    const smith_real scale = copysign(1 / size, eps), length = scale * h;
    smith_real z[POINTS], g[POINTS], ratio[PARTS];
    for (int j = 0; j < POINTS; j++) {
        z[j] = length * a[j];
        g[j] = length * f[j];
    }
    ratio_parts(scale * eps, z, g, ratio);
    const smith_real denominator = ratio[ONE] + ratio[EXCESS];
    if (denominator < LEAST_DENOMINATOR)
        return SMITH_BAD_DENOMINATOR;
    const bool is_mild = ratio[EXCESS] < ratio[ONE];
    const smith_real weight = is_mild ? -ratio[EXCESS] : ratio[ONE];
    *next = (next_value){is_mild ? u : 0, (ratio[SOURCE] + weight * u) / denominator};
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
SMITH_INLINE smith_part magnitude(smith_part a)
{
    const smith_part zero = {0};
    return only(~(lane_mask)-zero, a);
}

/* Steps *u, and returns the denominator. */
SMITH_INLINE smith_part apply_ratio(smith_part e, const smith_part *z, const smith_part *g,
                                    smith_part *u)
{
    smith_part ratio[PARTS];
    ratio_lanes(e, z, g, ratio);
    const smith_part denominator = ratio[ONE] + ratio[EXCESS];
    const lane_mask is_mild = WHERE(ratio[EXCESS] < ratio[ONE]);
    const smith_part weight = either(is_mild, -ratio[EXCESS], ratio[ONE]);
    *u = only(is_mild, *u) + (ratio[SOURCE] + weight * *u) / denominator;
    return denominator;
}

/* The scale 1/h costs nothing, and serves unless the denominator is small or overflows. */
enum { QUICK, SCALED, LANE_WAYS };

/* Returns the lanes in which *u is now the step's result, if it is finite. */
SMITH_INLINE lane_mask step_lanes(int way, smith_part eps, smith_real h, const smith_part *a,
                                  const smith_part *f, smith_part *u)
{
    if (way == QUICK) {
        const smith_part e = eps * (1 / h), denominator = apply_ratio(e, a, f, u);
        const smith_part nan_if_infinite = 0 * denominator;
        return WHERE(e > nan_if_infinite) & WHERE(denominator >= (smith_real)1 / 1024);
    }
    smith_part total = magnitude(a[0]), z[POINTS], g[POINTS];
    SMITH_UNROLL
    for (int j = 1; j < POINTS; j++)
        total += magnitude(a[j]);
    const smith_part scale = 1 / (eps + fabs(h) / POINTS * total), length = scale * h;
    SMITH_UNROLL
    for (int j = 0; j < POINTS; j++) {
        z[j] = length * a[j];
        g[j] = length * f[j];
    }
    return WHERE(eps > 0) & WHERE(apply_ratio(scale * eps, z, g, u) >= LEAST_DENOMINATOR);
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

smith_status taylor_3_degree1_step(
    smith_real eps, smith_real h, const smith_real a[2], const smith_real f[2],
    smith_real *u)
{
    next_value next;
    const smith_status status = take_step(eps, h, a, f, *u, &next);
    if (status == SMITH_OK)
        *u = next.base + next.change;
    return status;
}

smith_status taylor_3_degree1_march(
    smith_real eps, size_t count, const smith_real *x, const smith_real *a, const smith_real *f,
    smith_real *u, size_t *failed)
{
    return march(eps, count, x, a, f, u, failed);
}

smith_status taylor_3_degree1_step_array(
    size_t count, const smith_real *eps, smith_real h, const smith_real *const a[2],
    const smith_real *const f[2], smith_real *u, size_t *failed)
{
    return step_array(count, eps, h, a, f, u, failed);
}

/* Made by stepsmith 0.2.0. SPDX-License-Identifier: 0BSD
 * This file is for taylor_3_degree1. Its checksum is eea104195769ffd2. */
