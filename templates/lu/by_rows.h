// A factorisation whose tables are no longer than its factors.

/* Each row is formed in the last STATES entries of lu, which it leaves zero for the next. */
static void sparse_factor(lu_entry shift, const lu_real *restrict mass, const lu_real *restrict a,
                          lu_entry *restrict lu)
{
    lu_entry *const row = lu + FACTORS - STATES;
    (void)mass;
    for (size_t j = 0; j < STATES; j++)
        row[j] = smith_czero();
    for (size_t i = 0; i < STATES; i++) {
        const size_t state = LU_COLUMN[FIRST_PIVOT + i];
#ifdef T_lu_masses
        for (size_t e = MASS_SOURCE_START[i]; e < MASS_SOURCE_START[i + 1]; e += 2)
            row[MASS_SOURCES[e + 1]] = smith_cscale(mass[MASS_SOURCES[e]], shift);
#else
        row[state] = shift;
#endif
        for (size_t e = SOURCE_START[i]; e < SOURCE_START[i + 1]; e += 2)
            row[SOURCES[e + 1]] = smith_caddreal(row[SOURCES[e + 1]], a[SOURCES[e]]);
        for (size_t e = LOWER_START[i]; e < LOWER_START[i + 1]; e++) {
            const size_t k = LU_STAGE[LU_COLUMN[e]];
            const lu_entry multiplier = smith_cmul(lu[FIRST_PIVOT + k], row[LU_COLUMN[e]]);
            lu[e] = multiplier;
            row[LU_COLUMN[e]] = smith_czero();
            for (size_t u = UPPER_START[k]; u < UPPER_START[k + 1]; u++)
                row[LU_COLUMN[u]] = smith_csubmul(row[LU_COLUMN[u]], multiplier, lu[u]);
        }
        lu[FIRST_PIVOT + i] = smith_cinverse(row[state]);
        row[state] = smith_czero();
        for (size_t u = UPPER_START[i]; u < UPPER_START[i + 1]; u++) {
            lu[u] = row[LU_COLUMN[u]];
            row[LU_COLUMN[u]] = smith_czero();
        }
    }
}
