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
