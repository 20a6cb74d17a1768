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
#ifdef T_averages
    const smith_part left = (f[0] + f[1]) / 2, right = left;
#else
    const smith_part left = f[0], right = f[1];
#endif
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
