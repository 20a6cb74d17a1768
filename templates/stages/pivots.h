// The watch on the generated order of pivots, for one instance or for lanes of them.

/* It is large, or NaN, where that order is unsafe. Without room to pivot only the inverse pivots
 * count, since a shorter step mends those. */
SMITH_INLINE stage_real pivot_growth(const stage_real *lu, stage_real shift)
{
    const stage_real pivots =
        sum_of_squares(lu + FIRST_PIVOT, WATCHED_FACTORS - FIRST_PIVOT, shift);
#ifdef T_can_pivot
    const stage_real zero = {0};
    return pivots + sum_of_squares(lu, FIRST_PIVOT, zero + 1);
#else
    return pivots;
#endif
}
