/* Sparse LU by rows, with pivots on the diagonal. The pattern is joined with its transpose, so U
 * has the pattern of L transposed, and the elimination tree gives both (Liu, 1990). */
#include <limits.h>
#include <string.h>

#include "smith_matrix.h"

enum { NONE = -1 };

typedef struct {
    smith_complex_number *lower, *upper; /* U has ones on its diagonal */
    smith_complex_number *inverse_pivots, *x;
} sparse_slot;

/* The entries off the diagonal, by rows. */
typedef struct {
    int *starts, *columns;
} triangle;

typedef struct {
    smith_matrix matrix;
    triangle lower, upper;
    sparse_slot *slots;
    /* For the analysis: a list of each unknown's earlier neighbours, and the tree. */
    int *head, *next, *neighbour, *parent, *seen_by, *filled;
} sparse_work;

static smith_status factor(void *work, size_t which, smith_real shift_re, smith_real shift_im)
{
    const sparse_work *w = work;
    const sparse_slot *slot = &w->slots[which];
    const triangle lower = w->lower, upper = w->upper;
    const smith_complex_number zero = {0, 0};
    smith_complex_number *restrict row = slot->x;
    memset(row, 0, w->matrix.pattern.size * sizeof *row);
    for (size_t i = 0; i < w->matrix.pattern.size; i++) {
        smith_matrix_add_row(&w->matrix, i, (smith_complex_number){shift_re, shift_im}, row, 1);
        for (int e = lower.starts[i]; e < lower.starts[i + 1]; e++) {
            const int k = lower.columns[e];
            const smith_complex_number entry = slot->lower[e] = row[k];
            row[k] = zero;
            for (int u = upper.starts[k]; u < upper.starts[k + 1]; u++)
                row[upper.columns[u]] = smith_zless(row[upper.columns[u]], entry, slot->upper[u]);
        }
        if (!smith_zis_pivot(row[i]))
            return SMITH_SINGULAR;
        slot->inverse_pivots[i] = smith_zinverse(row[i]);
        row[i] = zero;
        for (int u = upper.starts[i]; u < upper.starts[i + 1]; u++) {
            slot->upper[u] = smith_ztimes(row[upper.columns[u]], slot->inverse_pivots[i]);
            row[upper.columns[u]] = zero;
        }
    }
    return SMITH_OK;
}

/* x[i] less the product of row i with x. The product has a sum of its own for each half of the
 * row, so that two additions are under way at once. */
static inline smith_complex_number reduce_row(triangle rows, const smith_complex_number *values,
                                              const smith_complex_number *x, size_t i)
{
    smith_complex_number sum = x[i], other = {0, 0};
    int e = rows.starts[i];
    for (; e + 1 < rows.starts[i + 1]; e += 2) {
        sum = smith_zless(sum, values[e], x[rows.columns[e]]);
        other = smith_zless(other, values[e + 1], x[rows.columns[e + 1]]);
    }
    if (e < rows.starts[i + 1])
        sum = smith_zless(sum, values[e], x[rows.columns[e]]);
    return (smith_complex_number){sum.re + other.re, sum.im + other.im};
}

static smith_status solve(void *work, size_t which, smith_real *re, smith_real *im)
{
    const sparse_work *w = work;
    const sparse_slot *slot = &w->slots[which];
    smith_complex_number *x = slot->x;
    smith_matrix_gather(&w->matrix, re, im, x);
    for (size_t i = 0; i < w->matrix.pattern.size; i++)
        x[i] = smith_ztimes(reduce_row(w->lower, slot->lower, x, i), slot->inverse_pivots[i]);
    for (size_t i = w->matrix.pattern.size; i-- > 0;)
        x[i] = reduce_row(w->upper, slot->upper, x, i);
    smith_matrix_scatter(&w->matrix, x, re, im);
    return SMITH_OK;
}

static const smith_linear_method METHOD = {smith_matrix_linearise, factor, solve,
                                           smith_matrix_times_mass, smith_matrix_times_magnitudes};

static void list_neighbours(const sparse_work *w)
{
    const smith_pattern *pattern = &w->matrix.pattern;
    for (size_t i = 0; i < pattern->size; i++)
        w->head[i] = w->parent[i] = NONE;
    for (size_t row = 0; row < pattern->size; row++) {
        const smith_span span = smith_span_of(pattern, row);
        for (size_t e = span.first; e < span.end; e++) {
            const size_t i = smith_place_of(pattern, row);
            const size_t j = smith_place_of(pattern, smith_column_of(pattern, span, e));
            w->neighbour[e] = (int)(i < j ? i : j);
            w->next[e] = w->head[i < j ? j : i];
            w->head[i < j ? j : i] = (int)e;
        }
    }
}

/* Row i of L holds the paths up the tree from i's earlier neighbours. This counts the rows of both
 * triangles, or once their starts are known, lists the columns of U. */
static void walk_rows(const sparse_work *w, bool lists)
{
    const int n = (int)w->matrix.pattern.size;
    for (int i = 0; i < n; i++) {
        w->seen_by[i] = i;
        w->filled[i] = 0;
        for (int e = w->head[i]; e != NONE; e = w->next[e]) {
            for (int k = w->neighbour[e]; w->seen_by[k] != i; k = w->parent[k]) {
                w->seen_by[k] = i;
                w->parent[k] = w->parent[k] == NONE ? i : w->parent[k];
                if (lists)
                    w->upper.columns[w->upper.starts[k] + w->filled[k]] = i;
                else
                    w->lower.starts[i + 1]++;
                w->filled[k]++;
            }
        }
    }
}

/* False if L has more than `fill` entries. `cost` is that of factoring, in solves. */
static bool analyse(const sparse_work *w, size_t fill, smith_real *cost)
{
    const size_t n = w->matrix.pattern.size;
    list_neighbours(w);
    memset(w->lower.starts, 0, (n + 1) * sizeof(int));
    walk_rows(w, false);
    smith_real updates = 0;
    w->upper.starts[0] = 0;
    for (size_t i = 0; i < n; i++) {
        if ((size_t)w->filled[i] > fill - (size_t)w->upper.starts[i])
            return false;
        w->upper.starts[i + 1] = w->upper.starts[i] + w->filled[i];
        w->lower.starts[i + 1] += w->lower.starts[i];
        updates += (smith_real)w->filled[i] * (smith_real)w->filled[i];
    }
    *cost = 1 + updates / (2 * (smith_real)w->upper.starts[n] + (smith_real)n);
    walk_rows(w, true);
    memcpy(w->filled, w->lower.starts, n * sizeof(int));
    for (size_t k = 0; k < n; k++)
        for (int u = w->upper.starts[k]; u < w->upper.starts[k + 1]; u++)
            w->lower.columns[w->filled[w->upper.columns[u]]++] = (int)k;
    return true;
}

/* Returns the work, or NULL if the arena only counts. */
static sparse_work *lay_out(smith_arena *arena, const smith_pattern *pattern, size_t slots,
                            size_t fill)
{
    const size_t n = pattern->size;
    sparse_work *placed = smith_take(arena, 1, 1, sizeof *placed), w;
    smith_matrix_lay_out(&w.matrix, arena, pattern);
    int **const by_row[] = {&w.lower.starts, &w.upper.starts, &w.head,
                            &w.parent,       &w.seen_by,      &w.filled};
    for (size_t i = 0; i < sizeof by_row / sizeof *by_row; i++)
        *by_row[i] = smith_take(arena, 1, n + 1, sizeof(int));
    w.next = smith_take(arena, 1, w.matrix.entries, sizeof(int));
    w.neighbour = smith_take(arena, 1, w.matrix.entries, sizeof(int));
    w.lower.columns = smith_take(arena, 1, fill, sizeof(int));
    w.upper.columns = smith_take(arena, 1, fill, sizeof(int));
    w.slots = smith_take(arena, 1, slots, sizeof *w.slots);
    for (size_t which = 0; which < slots; which++) {
        sparse_slot slot = {.lower = smith_take(arena, 1, fill, sizeof(smith_complex_number))};
        slot.upper = smith_take(arena, 1, fill, sizeof(smith_complex_number));
        slot.inverse_pivots = smith_take(arena, 1, n, sizeof(smith_complex_number));
        slot.x = smith_take(arena, 1, n, sizeof(smith_complex_number));
        if (placed != NULL)
            w.slots[which] = slot;
    }
    if (w.matrix.entries >= INT_MAX || fill >= INT_MAX)
        arena->used = SIZE_MAX;
    if (placed != NULL)
        *placed = w;
    return placed;
}

size_t smith_sparse_size(const smith_pattern *pattern, size_t slots, size_t fill)
{
    smith_arena counter = {0};
    if (!smith_pattern_is_valid(pattern) || slots > SMITH_MAX_SLOTS)
        return 0;
    lay_out(&counter, pattern, slots, fill);
    return smith_arena_size(&counter);
}

smith_status smith_sparse_init(smith_linear *linear, void *workspace, size_t bytes,
                               const smith_pattern *pattern, size_t slots, size_t fill)
{
    smith_status status =
        smith_check_workspace(workspace, bytes, smith_sparse_size(pattern, slots, fill));
    if (status != SMITH_OK)
        return status;
    smith_arena arena = smith_arena_in(workspace);
    sparse_work *w = lay_out(&arena, pattern, slots, fill);
    status = smith_matrix_start(&w->matrix, linear, &METHOD, slots);
    if (status == SMITH_OK && !analyse(w, fill, &linear->factor_cost))
        return SMITH_SMALL_WORKSPACE;
    return status;
}
