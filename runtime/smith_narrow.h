/* LU of a narrow band without pivoting, for smith_banded.c. Each row waits for the one before it,
 * so the functions are compiled for each reach, which keeps the last few rows in registers.
 *
 * With reach r, row i of `lower` has the r entries of L over the pivot and then the inverse pivot,
 * and row i of `upper` has the r entries of U beside its diagonal of ones. */
#ifndef SMITH_NARROW_H
#define SMITH_NARROW_H

#include "smith_matrix.h"

/* Past the caches, a row is asked for so many rows before it is used. */
enum { SMITH_NARROW = 4, SMITH_ROWS_AHEAD = 48 };

#if defined(__GNUC__) && !defined(__TINYC__) && SMITH_REAL_BITS <= 53
#define SMITH_FOR_EACH_REACH static inline __attribute__((always_inline))
#define SMITH_UNROLL_REACH _Pragma("GCC unroll 9")
#else
#define SMITH_FOR_EACH_REACH static inline
#define SMITH_UNROLL_REACH
#endif

/* Entries i - reach to i + reach of row i, from values in their layout. */
SMITH_FOR_EACH_REACH void smith_narrow_read(const smith_matrix *matrix, const smith_real *values,
                                            size_t i, smith_real *row, size_t reach)
{
    const smith_pattern *pattern = &matrix->pattern;
    const smith_span span = smith_span_of(pattern, smith_unknown_at(matrix, i));
    if (pattern->places == NULL && span.end - span.first == 2 * reach + 1) {
        SMITH_UNROLL_REACH
        for (size_t c = 0; c <= 2 * reach; c++)
            row[c] = values[span.first + c];
        return;
    }
    smith_real scattered[2 * SMITH_NARROW + 1];
    SMITH_UNROLL_REACH
    for (size_t c = 0; c <= 2 * reach; c++)
        scattered[c] = 0;
    for (size_t e = span.first; e < span.end; e++)
        scattered[smith_place_of(pattern, smith_column_of(pattern, span, e)) + reach - i] =
            values[e];
    SMITH_UNROLL_REACH
    for (size_t c = 0; c <= 2 * reach; c++)
        row[c] = scattered[c];
}

SMITH_FOR_EACH_REACH void smith_narrow_row(const smith_matrix *matrix, size_t i,
                                           smith_complex_number shift, smith_complex_number *row,
                                           size_t reach)
{
    smith_real values[2 * SMITH_NARROW + 1];
    smith_narrow_read(matrix, matrix->values, i, values, reach);
    SMITH_UNROLL_REACH
    for (size_t c = 0; c <= 2 * reach; c++)
        row[c] = (smith_complex_number){-values[c], 0};
    if (matrix->pattern.mass == NULL) {
        row[reach] = (smith_complex_number){row[reach].re + shift.re, shift.im};
        return;
    }
    smith_narrow_read(matrix, matrix->pattern.mass, i, values, reach);
    SMITH_UNROLL_REACH
    for (size_t c = 0; c <= 2 * reach; c++)
        row[c] = (smith_complex_number){row[c].re + shift.re * values[c], shift.im * values[c]};
}

/* False if a pivot is small beside the rest of its row, or anything is not finite. */
SMITH_FOR_EACH_REACH bool smith_narrow_factor(const smith_matrix *matrix,
                                              smith_complex_number shift,
                                              smith_complex_number *lower,
                                              smith_complex_number *upper, size_t reach)
{
    static const smith_real LARGEST_RATIO = 64, SMALLEST_SQUARE = SMITH_TINY * SMITH_TINY;
    smith_complex_number above[SMITH_NARROW][SMITH_NARROW] = {{{0, 0}}}, row[2 * SMITH_NARROW + 1];
    for (size_t i = 0; i < matrix->states; i++, lower += reach + 1, upper += reach) {
        if (i + SMITH_ROWS_AHEAD < matrix->states) {
            smith_prefetch(lower + SMITH_ROWS_AHEAD * (reach + 1));
            smith_prefetch(upper + SMITH_ROWS_AHEAD * reach);
        }
        smith_narrow_row(matrix, i, shift, row, reach);
        SMITH_UNROLL_REACH
        for (size_t c = 0; c < reach; c++) {
            SMITH_UNROLL_REACH
            for (size_t m = 0; m < reach; m++)
                row[c + m + 1] = smith_zless(row[c + m + 1], row[c], above[c][m]);
        }
        const smith_real square = row[reach].re * row[reach].re + row[reach].im * row[reach].im;
        const smith_real scale = 1 / square;
        const smith_complex_number conjugate = {row[reach].re, -row[reach].im};
        lower[reach] = (smith_complex_number){scale * conjugate.re, scale * conjugate.im};
        smith_real ratio = 0;
        SMITH_UNROLL_REACH
        for (size_t m = 0; m < reach; m++) {
            SMITH_UNROLL_REACH
            for (size_t c = 0; c + 1 < reach; c++)
                above[c][m] = above[c + 1][m];
            const smith_complex_number turned = smith_ztimes(row[reach + 1 + m], conjugate);
            upper[m] = above[reach - 1][m] =
                (smith_complex_number){scale * turned.re, scale * turned.im};
            lower[m] = smith_ztimes(row[m], lower[reach]);
            ratio += smith_zsize(above[reach - 1][m]);
        }
        if (!(ratio <= LARGEST_RATIO && square >= SMALLEST_SQUARE && scale >= SMALLEST_SQUARE))
            return false;
    }
    return true;
}

SMITH_FOR_EACH_REACH void smith_narrow_push(smith_complex_number *last, smith_complex_number x,
                                            size_t reach)
{
    SMITH_UNROLL_REACH
    for (size_t c = 0; c + 1 < reach; c++)
        last[c] = last[c + 1];
    last[reach - 1] = x;
}

SMITH_FOR_EACH_REACH void smith_narrow_solve(const smith_matrix *matrix,
                                             const smith_complex_number *lower,
                                             const smith_complex_number *upper,
                                             smith_real *restrict re, smith_real *restrict im,
                                             size_t reach)
{
    smith_complex_number before[SMITH_NARROW] = {{0, 0}}, after[SMITH_NARROW] = {{0, 0}};
    for (size_t i = 0; i < matrix->states; i++, lower += reach + 1) {
        const size_t at = smith_unknown_at(matrix, i);
        if (i + SMITH_ROWS_AHEAD < matrix->states)
            smith_prefetch(lower + SMITH_ROWS_AHEAD * (reach + 1));
        smith_complex_number x = smith_ztimes((smith_complex_number){re[at], im[at]}, lower[reach]);
        SMITH_UNROLL_REACH
        for (size_t c = 0; c < reach; c++)
            x = smith_zless(x, lower[c], before[c]);
        smith_narrow_push(before, x, reach);
        re[at] = x.re;
        im[at] = x.im;
    }
    for (size_t i = matrix->states; i-- > 0;) {
        const size_t at = smith_unknown_at(matrix, i);
        if (i >= SMITH_ROWS_AHEAD)
            smith_prefetch(upper + (i - SMITH_ROWS_AHEAD) * reach);
        smith_complex_number x = {re[at], im[at]};
        SMITH_UNROLL_REACH
        for (size_t c = 0; c < reach; c++)
            x = smith_zless(x, upper[i * reach + reach - 1 - c], after[c]);
        smith_narrow_push(after, x, reach);
        re[at] = x.re;
        im[at] = x.im;
    }
}

#endif
