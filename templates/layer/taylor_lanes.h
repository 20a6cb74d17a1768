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
