/* Of scale x. Several sums at once do not wait on each other. */
SMITH_INLINE stage_real sum_of_squares(const stage_real *x, size_t count, stage_real scale)
{
    enum { CHAINS = 4 };
    const stage_real zero = {0};
    stage_real sums[CHAINS] = {-zero, -zero, -zero, -zero};
    const size_t whole = count - count % CHAINS;
    for (size_t i = 0; i < whole; i += CHAINS) {
        SMITH_UNROLL
        for (size_t k = 0; k < CHAINS; k++)
            sums[k] += (scale * x[i + k]) * (scale * x[i + k]);
    }
    SMITH_UNROLL
    for (size_t k = 0; k < count % CHAINS; k++)
        sums[k] += (scale * x[whole + k]) * (scale * x[whole + k]);
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}
