// A factorisation with the place of every update in a table. It goes pivot by pivot, so that the
// updates of one do not wait for each other, as those of a row do.

static void sparse_factor(lu_entry shift, const lu_real *restrict mass, const lu_real *restrict a,
                          lu_entry *restrict lu)
{
    (void)mass;
    for (int e = 0; e < LU_ZERO_COUNT; e++)
        lu[LU_ZEROS[e]] = smith_czero();
    for (size_t e = 0; e < sizeof SOURCE_PLACES / sizeof *SOURCE_PLACES; e++)
        lu[SOURCE_PLACES[e]] = smith_creal(a[e]);
#ifdef T_lu_masses
    for (size_t e = 0; e < sizeof MASS_PLACES / sizeof *MASS_PLACES; e++)
        lu[MASS_PLACES[e]] = smith_cadd(lu[MASS_PLACES[e]], smith_cscale(mass[e], shift));
#else
    for (size_t k = 0; k < STATES; k++)
        lu[FIRST_PIVOT + k] = smith_cadd(lu[FIRST_PIVOT + k], shift);
#endif
    const lu_index *place = LU_PLACES;
    for (size_t k = 0; k < STATES; k++) {
        const lu_entry inverse = smith_cinverse(lu[FIRST_PIVOT + k]);
        const size_t first = UPPER_START[k], width = UPPER_START[k + 1] - first;
        lu[FIRST_PIVOT + k] = inverse;
        for (size_t below = LOWER_HEIGHT[k]; below > 0; below--, place += width) {
            const lu_entry multiplier = smith_cmul(inverse, lu[*place]);
            lu[*place++] = multiplier;
            for (size_t u = 0; u < width; u++)
                lu[place[u]] = smith_csubmul(lu[place[u]], multiplier, lu[first + u]);
        }
    }
}
