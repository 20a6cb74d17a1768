#include "smith_lapack.h"

#include <limits.h>
#include <string.h>

#include "smith_matrix.h"

#if SMITH_REAL_BITS == 53
#define LAPACK(name) z##name##_
#elif SMITH_REAL_BITS == 24
#define LAPACK(name) c##name##_
#else
#error "LAPACK has only single and double precision"
#endif

/* Fortran passes the length of each string last. */
void LAPACK(getrf)(const int *rows, const int *columns, smith_complex_number *a, const int *stride,
                   int *pivots, int *info);
void LAPACK(getrs)(const char *transpose, const int *size, const int *sides,
                   const smith_complex_number *a, const int *stride, const int *pivots,
                   smith_complex_number *x, const int *x_stride, int *info, size_t length);
void LAPACK(gbtrf)(const int *rows, const int *columns, const int *lower, const int *upper,
                   smith_complex_number *a, const int *stride, int *pivots, int *info);
void LAPACK(gbtrs)(const char *transpose, const int *size, const int *lower, const int *upper,
                   const int *sides, const smith_complex_number *a, const int *stride,
                   const int *pivots, smith_complex_number *x, const int *x_stride, int *info,
                   size_t length);

typedef struct {
    smith_complex_number *lu, *x;
    int *pivots;
} lapack_slot;

typedef struct {
    smith_matrix matrix;
    int size, lower, upper;
    int height; /* of a stored column; less than `size` for a band */
    lapack_slot *slots;
} lapack_work;

static smith_status factor(void *work, size_t which, smith_real shift_re, smith_real shift_im)
{
    const lapack_work *w = work;
    const lapack_slot *slot = &w->slots[which];
    const bool is_band = w->height < w->size;
    const size_t n = (size_t)w->size, top = is_band ? (size_t)w->lower + (size_t)w->upper : 0;
    int info = 0;
    memset(slot->lu, 0, n * (size_t)w->height * sizeof *slot->lu);
    for (size_t i = 0; i < n; i++)
        smith_matrix_add_row(&w->matrix, i, (smith_complex_number){shift_re, shift_im},
                             slot->lu + top + i, (size_t)w->height - is_band);
    if (is_band)
        LAPACK(gbtrf)
    (&w->size, &w->size, &w->lower, &w->upper, slot->lu, &w->height, slot->pivots, &info);
    else LAPACK(getrf)(&w->size, &w->size, slot->lu, &w->height, slot->pivots, &info);
    return info == 0 ? SMITH_OK : SMITH_SINGULAR;
}

static smith_status solve(void *work, size_t which, smith_real *re, smith_real *im)
{
    const lapack_work *w = work;
    const lapack_slot *slot = &w->slots[which];
    const int one = 1;
    int info = 0;
    smith_matrix_gather(&w->matrix, re, im, slot->x);
    if (w->height < w->size)
        LAPACK(gbtrs)
    ("N", &w->size, &w->lower, &w->upper, &one, slot->lu, &w->height, slot->pivots, slot->x,
     &w->size, &info, 1);
    else LAPACK(getrs)("N", &w->size, &one, slot->lu, &w->height, slot->pivots, slot->x, &w->size,
                       &info, 1);
    smith_matrix_scatter(&w->matrix, slot->x, re, im);
    return info == 0 ? SMITH_OK : SMITH_SINGULAR;
}

static const smith_linear_method METHOD = {smith_matrix_linearise, factor, solve,
                                           smith_matrix_times_mass, smith_matrix_times_magnitudes};

/* Returns the work, or NULL if the arena only counts. */
static lapack_work *lay_out(smith_arena *arena, const smith_pattern *pattern, size_t slots)
{
    const size_t n = pattern->size;
    size_t lower = 0, upper = 0;
    smith_pattern_reach(pattern, &lower, &upper);
    const size_t height = lower < n / 2 && 2 * lower + upper + 1 < n ? 2 * lower + upper + 1 : n;
    lapack_work *placed = smith_take(arena, 1, 1, sizeof *placed);
    lapack_work w = {
        .size = (int)n, .lower = (int)lower, .upper = (int)upper, .height = (int)height};
    smith_matrix_lay_out(&w.matrix, arena, pattern);
    w.slots = smith_take(arena, 1, slots, sizeof *w.slots);
    for (size_t which = 0; which < slots; which++) {
        lapack_slot slot = {.lu = smith_take(arena, n, height, sizeof(smith_complex_number))};
        slot.x = smith_take(arena, 1, n, sizeof(smith_complex_number));
        slot.pivots = smith_take(arena, 1, n, sizeof(int));
        if (placed != NULL)
            w.slots[which] = slot;
    }
    if (smith_size_product(n, height) > INT_MAX) /* LAPACK counts in int */
        arena->used = SIZE_MAX;
    if (placed != NULL)
        *placed = w;
    return placed;
}

size_t smith_lapack_size(const smith_pattern *pattern, size_t slots)
{
    smith_arena counter = {0};
    if (!smith_pattern_is_valid(pattern) || slots > SMITH_MAX_SLOTS)
        return 0;
    lay_out(&counter, pattern, slots);
    return smith_arena_size(&counter);
}

smith_status smith_lapack_init(smith_linear *linear, void *workspace, size_t bytes,
                               const smith_pattern *pattern, size_t slots)
{
    smith_status status =
        smith_check_workspace(workspace, bytes, smith_lapack_size(pattern, slots));
    if (status != SMITH_OK)
        return status;
    smith_arena arena = smith_arena_in(workspace);
    lapack_work *w = lay_out(&arena, pattern, slots);
    status = smith_matrix_start(&w->matrix, linear, &METHOD, slots);
    if (status == SMITH_OK)
        linear->factor_cost = 1 + (smith_real)(w->lower < w->upper ? w->lower : w->upper) / 3;
    return status;
}
