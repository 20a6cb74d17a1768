#include "method/elimination.h"

/* In bits of the entries formed; a few seconds. */
static const double MAX_WORK = 2.7e8;

static double size_of(const surd *x)
{
    double terms = 0;
    for (slong i = 0; i < x->size; i++)
        for (slong j = 0; j < x->part[i].length; j++)
            terms += !fmpz_is_zero(x->part[i].coeffs + j);
    return terms * (double)x->size * (double)(surd_bits(x) + 1);
}

/* Brings a row with a pivot in column k up to row k. Returns the sign that this gives, or 0. */
static slong find_pivot(surd *cells, slong n, slong width, slong k)
{
    slong row = k;
    while (row < n && cells[row * width + k].size == 0)
        row++;
    for (slong j = 0; row > k && row < n && j < width; j++) {
        const surd kept = cells[k * width + j];
        cells[k * width + j] = cells[row * width + j];
        cells[row * width + j] = kept;
    }
    return row == n ? 0 : row == k ? 1 : -1;
}

bool surd_determinant(surd *determinant, surd *adjugate, const surd *matrix, slong n)
{
    /* With the identity beside it, clearing above the pivots too leaves the adjugate there. */
    const slong width = adjugate != NULL ? 2 * n : n;
    surd *cells = surd_vec_new(n * width);
    for (slong i = 0; i < n * n; i++)
        surd_set(cells + i / n * width + i % n, matrix + i);
    for (slong i = 0; adjugate != NULL && i < n; i++)
        surd_set_si(cells + i * width + n + i, 1);
    double work = 0;
    slong sign = 1;
    surd_set_si(determinant, 1);
    for (slong k = 0; k < n && work <= MAX_WORK && (sign *= find_pivot(cells, n, width, k)); k++) {
        const surd *pivot_row = cells + k * width;
        for (slong i = adjugate != NULL ? 0 : k; i < n && work <= MAX_WORK; i++) {
            for (slong j = k + 1; i != k && j < width; j++) {
                surd *cell = cells + i * width + j;
                surd_mul(cell, cell, pivot_row + k);
                surd_submul(cell, cells + i * width + k, pivot_row + j);
                surd_divide(cell, cell, determinant);
                work += size_of(cell);
            }
        }
        surd_set(determinant, pivot_row + k);
    }
    surd_scale_si(determinant, determinant, sign, 1);
    for (slong i = 0; adjugate != NULL && i < n * n; i++)
        surd_scale_si(adjugate + i, cells + i / n * width + n + i % n, sign, 1);
    surd_vec_free(cells, n * width);
    return work <= MAX_WORK;
}
