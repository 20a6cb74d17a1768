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
#ifdef T_averages
    const smith_real left = (f[0] + f[1]) / 2, right = left;
#else
    const smith_real left = f[0], right = f[1];
#endif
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
