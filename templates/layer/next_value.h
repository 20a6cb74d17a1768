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
