/* State i on the step on trial is y + x q(x). Sets the Chebyshev coefficients of q. */
SMITH_INLINE void find_series(const step_work *w, size_t i, smith_real *restrict q)
{
    for (int degree = 0; degree < CONDITIONS; degree++)
        q[degree] = 0;
    for (int j = 0; j < CONDITIONS; j++) {
        const smith_real datum =
            j < KNOWN ? smith_lane(&w->k[i], j) : smith_lane(&w->z[i], j - KNOWN);
        SMITH_UNROLL
        for (int degree = 0; degree < CONDITIONS; degree++)
            q[degree] += DENSE[j].coefficient[degree] * datum;
    }
}
#ifdef T_tests_gentleness

/* On the slope of x q(x), by Markov's inequality. */
static inline smith_real slope_bound(const smith_real *q)
{
    smith_real slope = 0;
    for (int degree = 0; degree < CONDITIONS; degree++)
        slope += (smith_real)(1 + 2 * degree * degree) * fabs(q[degree]);
    return slope;
}
#endif
