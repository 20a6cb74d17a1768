/* The banded solver, and the dense one, which is the same with the widest band. */
#include <string.h>

#include "smith_matrix.h"

/* LU of a narrow band without pivoting. Each row waits for the one before it,
 * so the functions are compiled for each reach, which keeps the last few rows in registers.
 *
 * With reach r, row i of `lower` has the r entries of L over the pivot and then the inverse pivot,
 * and row i of `upper` has the r entries of U beside its diagonal of ones. */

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

typedef struct {
    _Alignas(SMITH_LINE) smith_complex_number *lu; /* by rows, with inverse pivots */
    smith_complex_number *x;
    int *pivots, *ends; /* the row that step k took, and where it ends in U */
    bool is_narrow;     /* `lu` holds the narrow factors instead */
} band_slot;

typedef struct {
    smith_matrix matrix;
    size_t lower, upper;
    size_t reach;         /* for the narrow path; 0 if there is none */
    size_t width;         /* of a stored row, which has room for what pivoting adds */
    size_t slant, offset; /* entry (i, j) is lu[i * slant + offset + j] */
    band_slot *slots;
} band_work;

static size_t lesser(size_t a, size_t b)
{
    return a < b ? a : b;
}

static smith_complex_number *row_of(const band_work *w, const band_slot *slot, size_t i)
{
    return slot->lu + i * w->slant + w->offset;
}

static void swap(smith_complex_number *a, smith_complex_number *b)
{
    const smith_complex_number kept = *a;
    *a = *b;
    *b = kept;
}

/* Keeps the diagonal if that is nearly as good, since a swap widens the band. */
static void choose_pivot(const band_work *w, const band_slot *slot, size_t k, size_t rows_end)
{
    size_t best = k;
    smith_real largest = 8 * smith_zsize(row_of(w, slot, k)[k]);
    for (size_t i = k + 1; i < rows_end; i++) {
        if (smith_zsize(row_of(w, slot, i)[k]) > largest) {
            largest = smith_zsize(row_of(w, slot, i)[k]);
            best = i;
        }
    }
    const int end = (int)lesser(best + w->upper + 1, w->matrix.pattern.size);
    slot->pivots[k] = (int)best;
    slot->ends[k] = k > 0 && slot->ends[k - 1] > end ? slot->ends[k - 1] : end;
    for (size_t j = k; best != k && j < (size_t)slot->ends[k]; j++)
        swap(&row_of(w, slot, k)[j], &row_of(w, slot, best)[j]);
}

static void eliminate(smith_complex_number *restrict row,
                      const smith_complex_number *restrict pivot_row, size_t k, size_t end)
{
    if (smith_zsize(row[k]) == 0)
        return;
    const smith_complex_number multiplier = row[k] = smith_ztimes(row[k], pivot_row[k]);
    for (size_t j = k + 1; j < end; j++)
        row[j] = smith_zless(row[j], multiplier, pivot_row[j]);
}

static bool factor_with_pivoting(const band_work *w, const band_slot *slot,
                                 smith_complex_number shift)
{
    const size_t n = w->matrix.pattern.size;
    memset(slot->lu, 0, n * w->width * sizeof *slot->lu);
    for (size_t i = 0; i < n; i++)
        smith_matrix_add_row(&w->matrix, i, shift, row_of(w, slot, i), 1);
    for (size_t k = 0; k < n; k++) {
        const size_t rows_end = lesser(k + w->lower + 1, n);
        choose_pivot(w, slot, k, rows_end);
        smith_complex_number *pivot_row = row_of(w, slot, k);
        if (!smith_zis_pivot(pivot_row[k]))
            return false;
        pivot_row[k] = smith_zinverse(pivot_row[k]);
        for (size_t i = k + 1; i < rows_end; i++)
            eliminate(row_of(w, slot, i), pivot_row, k, (size_t)slot->ends[k]);
    }
    return true;
}

static void solve_with_pivoting(const band_work *w, const band_slot *slot)
{
    const size_t n = w->matrix.pattern.size;
    smith_complex_number *x = slot->x;
    for (size_t k = 0; k < n; k++) {
        swap(&x[k], &x[slot->pivots[k]]);
        const smith_complex_number known = x[k];
        for (size_t i = k + 1; i < lesser(k + w->lower + 1, n); i++)
            x[i] = smith_zless(x[i], row_of(w, slot, i)[k], known);
    }
    for (size_t k = n; k-- > 0;) {
        const smith_complex_number *row = row_of(w, slot, k);
        smith_complex_number sum = x[k];
        for (size_t j = (size_t)slot->ends[k] - 1; j > k; j--)
            sum = smith_zless(sum, row[j], x[j]);
        x[k] = smith_ztimes(sum, row[k]);
    }
}

static smith_complex_number *narrow_upper(const band_work *w, const band_slot *slot)
{
    return slot->lu + w->matrix.states * (w->reach + 1);
}

static smith_status factor(void *work, size_t which, smith_real shift_re, smith_real shift_im)
{
    const band_work *w = work;
    band_slot *slot = &w->slots[which];
    const smith_complex_number shift = {shift_re, shift_im};
    smith_complex_number *lower = slot->lu, *upper = narrow_upper(w, slot);
    slot->is_narrow = (w->reach == 1 && smith_narrow_factor(&w->matrix, shift, lower, upper, 1)) ||
                      (w->reach == 2 && smith_narrow_factor(&w->matrix, shift, lower, upper, 2)) ||
                      (w->reach == 3 && smith_narrow_factor(&w->matrix, shift, lower, upper, 3)) ||
                      (w->reach == 4 && smith_narrow_factor(&w->matrix, shift, lower, upper, 4));
    return slot->is_narrow || factor_with_pivoting(w, slot, shift) ? SMITH_OK : SMITH_SINGULAR;
}

static smith_status solve(void *work, size_t which, smith_real *re, smith_real *im)
{
    const band_work *w = work;
    const band_slot *slot = &w->slots[which];
    const smith_complex_number *lower = slot->lu, *upper = narrow_upper(w, slot);
    if (!slot->is_narrow) {
        smith_matrix_gather(&w->matrix, re, im, slot->x);
        solve_with_pivoting(w, slot);
        smith_matrix_scatter(&w->matrix, slot->x, re, im);
    } else if (w->reach == 1) {
        smith_narrow_solve(&w->matrix, lower, upper, re, im, 1);
    } else if (w->reach == 2) {
        smith_narrow_solve(&w->matrix, lower, upper, re, im, 2);
    } else if (w->reach == 3) {
        smith_narrow_solve(&w->matrix, lower, upper, re, im, 3);
    } else {
        smith_narrow_solve(&w->matrix, lower, upper, re, im, 4);
    }
    return SMITH_OK;
}

static const smith_linear_method METHOD = {smith_matrix_linearise, factor, solve,
                                           smith_matrix_times_mass, smith_matrix_times_magnitudes};

static void choose_storage(band_work *w, const smith_pattern *pattern, bool dense)
{
    const size_t n = pattern->size;
    w->lower = w->upper = n - 1;
    if (!dense)
        smith_pattern_reach(pattern, &w->lower, &w->upper);
    const size_t reach = w->lower > w->upper ? w->lower : w->upper;
    const bool is_slanted = w->lower < n / 2 && 2 * w->lower + w->upper < n;
    w->reach = is_slanted && reach <= SMITH_NARROW && pattern->links == 0 ? reach : 0;
    w->width = is_slanted ? 2 * w->lower + w->upper + 1 : n;
    w->width = w->width > 2 * w->reach ? w->width : 2 * w->reach + 1;
    w->slant = is_slanted ? w->width - 1 : n;
    w->offset = is_slanted ? w->lower : 0;
}

/* Returns the work, or NULL if the arena only counts. */
static band_work *lay_out(smith_arena *arena, const smith_pattern *pattern, size_t slots,
                          bool dense)
{
    const size_t n = pattern->size;
    band_work *placed = smith_take(arena, 1, 1, sizeof *placed), w;
    smith_matrix_lay_out(&w.matrix, arena, pattern);
    choose_storage(&w, pattern, dense);
    w.slots = smith_take(arena, 1, slots, sizeof *w.slots);
    for (size_t which = 0; which < slots; which++) {
        band_slot slot = {.lu = smith_take(arena, n, w.width, sizeof(smith_complex_number))};
        slot.x = smith_take(arena, 1, n, sizeof(smith_complex_number));
        slot.pivots = smith_take(arena, 1, n, sizeof(int));
        slot.ends = smith_take(arena, 1, n, sizeof(int));
        if (placed != NULL)
            w.slots[which] = slot;
    }
    if (placed != NULL)
        *placed = w;
    return placed;
}

static size_t bytes_needed(const smith_pattern *pattern, size_t slots, bool dense)
{
    smith_arena counter = {0};
    if (!smith_pattern_is_valid(pattern) || slots > SMITH_MAX_SLOTS)
        return 0;
    lay_out(&counter, pattern, slots, dense);
    return smith_arena_size(&counter);
}

static smith_status start(smith_linear *linear, void *workspace, size_t bytes,
                          const smith_pattern *pattern, size_t slots, bool dense)
{
    smith_status status =
        smith_check_workspace(workspace, bytes, bytes_needed(pattern, slots, dense));
    if (status != SMITH_OK)
        return status;
    smith_arena arena = smith_arena_in(workspace);
    band_work *w = lay_out(&arena, pattern, slots, dense);
    status = smith_matrix_start(&w->matrix, linear, &METHOD, slots);
    if (status == SMITH_OK)
        linear->factor_cost = 1 + (smith_real)lesser(w->lower, w->upper) / 3;
    return status;
}

size_t smith_dense_size(const smith_pattern *pattern, size_t slots)
{
    return bytes_needed(pattern, slots, true);
}

smith_status smith_dense_init(smith_linear *linear, void *workspace, size_t bytes,
                              const smith_pattern *pattern, size_t slots)
{
    return start(linear, workspace, bytes, pattern, slots, true);
}

size_t smith_banded_size(const smith_pattern *pattern, size_t slots)
{
    return bytes_needed(pattern, slots, false);
}

smith_status smith_banded_init(smith_linear *linear, void *workspace, size_t bytes,
                               const smith_pattern *pattern, size_t slots)
{
    return start(linear, workspace, bytes, pattern, slots, false);
}
