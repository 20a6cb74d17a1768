// A solve that is run from tables.

static void sparse_solve(const lu_real *restrict a, const lu_entry *restrict lu,
                         lu_entry *restrict x)
{
    (void)a;
    for (size_t i = 0; i < STATES; i++) {
        const size_t state = LU_COLUMN[FIRST_PIVOT + i];
        smith_cdot sum = smith_cdot_start(x[state]);
        for (size_t e = LOWER_START[i]; e < LOWER_START[i + 1]; e++)
            sum = smith_cdot_subtract(sum, lu[e], x[LU_COLUMN[e]]);
        x[state] = smith_cdot_value(sum);
    }
    /* The most recent operand comes last, which keeps the chain of dependence short. */
    for (size_t i = STATES; i-- > 0;) {
        const size_t state = LU_COLUMN[FIRST_PIVOT + i];
        smith_cdot sum = smith_cdot_start(x[state]);
        for (size_t u = UPPER_START[i + 1]; u-- > UPPER_START[i];)
            sum = smith_cdot_subtract(sum, lu[u], x[LU_COLUMN[u]]);
        x[state] = smith_cmul(lu[FIRST_PIVOT + i], smith_cdot_value(sum));
    }
}
