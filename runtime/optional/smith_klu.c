/* KLU reads columns, so it is given the rows, and solves with the transpose. */
#include "smith_klu.h"

#include <klu.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "smith_matrix.h"

#if SMITH_REAL_BITS != 53
#error "KLU has only double precision"
#endif

typedef struct {
    smith_complex_number *values, *x;
    klu_numeric *factors;
    klu_common settings;
} klu_slot;

typedef struct {
    smith_matrix matrix;
    int *starts, *columns; /* the pattern with its diagonal */
    klu_symbolic *analysis;
    klu_common settings;
    klu_slot *slots;
    void *allocation;
} klu_work;

/* The last pivots are kept unless they now let the entries grow, or one is zero. In a block of one
 * entry neither klu_refactor nor klu_rgrowth looks at the pivot, but klu_rcond does. */
static bool refactor(const klu_work *w, klu_slot *slot)
{
    static const double LEAST_RECIPROCAL_GROWTH = 1e-4;
    double *values = &slot->values->re;
    return slot->factors != NULL &&
           klu_z_refactor(w->starts, w->columns, values, w->analysis, slot->factors,
                          &slot->settings) &&
           klu_z_rgrowth(w->starts, w->columns, values, w->analysis, slot->factors,
                         &slot->settings) &&
           slot->settings.rgrowth >= LEAST_RECIPROCAL_GROWTH &&
           klu_z_rcond(w->analysis, slot->factors, &slot->settings) && slot->settings.rcond > 0;
}

static smith_status factor(void *work, size_t which, smith_real shift_re, smith_real shift_im)
{
    const klu_work *w = work;
    klu_slot *slot = &w->slots[which];
    memset(slot->x, 0, w->matrix.pattern.size * sizeof *slot->x);
    for (size_t i = 0; i < w->matrix.pattern.size; i++) {
        smith_matrix_add_row(&w->matrix, i, (smith_complex_number){shift_re, shift_im}, slot->x, 1);
        for (int e = w->starts[i]; e < w->starts[i + 1]; e++) {
            slot->values[e] = slot->x[w->columns[e]];
            slot->x[w->columns[e]] = (smith_complex_number){0, 0};
        }
    }
    if (refactor(w, slot))
        return SMITH_OK;
    klu_z_free_numeric(&slot->factors, &slot->settings);
    slot->factors =
        klu_z_factor(w->starts, w->columns, &slot->values->re, w->analysis, &slot->settings);
    if (slot->factors != NULL)
        return SMITH_OK;
    return slot->settings.status == KLU_SINGULAR ? SMITH_SINGULAR : SMITH_STOPPED;
}

static smith_status solve(void *work, size_t which, smith_real *re, smith_real *im)
{
    const klu_work *w = work;
    klu_slot *slot = &w->slots[which];
    smith_matrix_gather(&w->matrix, re, im, slot->x);
    const bool solved = klu_z_tsolve(w->analysis, slot->factors, (int)w->matrix.pattern.size, 1,
                                     &slot->x->re, false, &slot->settings);
    smith_matrix_scatter(&w->matrix, slot->x, re, im);
    return solved ? SMITH_OK : SMITH_SINGULAR;
}

static const smith_linear_method METHOD = {smith_matrix_linearise, factor, solve,
                                           smith_matrix_times_mass, smith_matrix_times_magnitudes};

/* Returns the work, or NULL if the arena only counts. */
static klu_work *lay_out(smith_arena *arena, const smith_pattern *pattern, size_t slots)
{
    const size_t n = pattern->size;
    klu_work *placed = smith_take(arena, 1, 1, sizeof *placed), w = {0};
    smith_matrix_lay_out(&w.matrix, arena, pattern);
    if (w.matrix.entries >= INT_MAX - n) {
        arena->used = SIZE_MAX;
        return NULL;
    }
    w.starts = smith_take(arena, 1, n + 1, sizeof(int));
    w.columns = smith_take(arena, 1, w.matrix.entries + n, sizeof(int));
    w.slots = smith_take(arena, 1, slots, sizeof *w.slots);
    for (size_t which = 0; which < slots; which++) {
        klu_slot slot = {
            .values = smith_take(arena, 1, w.matrix.entries + n, sizeof(smith_complex_number))};
        slot.x = smith_take(arena, 1, n, sizeof(smith_complex_number));
        klu_defaults(&slot.settings);
        if (placed != NULL)
            w.slots[which] = slot;
    }
    if (placed != NULL)
        *placed = w;
    return placed;
}

static smith_status analyse(klu_work *w, smith_linear *linear)
{
    const smith_pattern *pattern = &w->matrix.pattern;
    int count = w->starts[0] = 0;
    for (size_t i = 0; i < pattern->size; w->starts[++i] = count) {
        const smith_span span = smith_span_of(pattern, smith_unknown_at(&w->matrix, i));
        w->columns[count++] = (int)i;
        for (size_t e = span.first; e < span.end; e++) {
            const size_t j = smith_place_of(pattern, smith_column_of(pattern, span, e));
            if (j != i)
                w->columns[count++] = (int)j;
        }
    }
    klu_defaults(&w->settings);
    w->analysis = klu_analyze((int)pattern->size, w->starts, w->columns, &w->settings);
    if (w->analysis == NULL)
        return SMITH_SMALL_WORKSPACE;
    linear->factor_cost = 1 + w->analysis->est_flops / (2 * (w->analysis->lnz + w->analysis->unz));
    return SMITH_OK;
}

smith_status smith_klu_init(smith_linear *linear, const smith_pattern *pattern, size_t slots)
{
    smith_arena arena = {0};
    if (!smith_pattern_is_valid(pattern) || slots > SMITH_MAX_SLOTS)
        return SMITH_BAD_ARGUMENT;
    lay_out(&arena, pattern, slots);
    const size_t bytes = smith_arena_size(&arena);
    void *allocation = bytes > 0 ? malloc(bytes) : NULL;
    if (allocation == NULL)
        return bytes > 0 ? SMITH_SMALL_WORKSPACE : SMITH_BAD_ARGUMENT;
    arena = smith_arena_in(allocation);
    klu_work *w = lay_out(&arena, pattern, slots);
    w->allocation = allocation;
    smith_status status = smith_matrix_start(&w->matrix, linear, &METHOD, slots);
    status = status == SMITH_OK ? analyse(w, linear) : status;
    if (status != SMITH_OK)
        free(allocation);
    return status;
}

void smith_klu_free(smith_linear *linear)
{
    klu_work *w = linear->work;
    for (size_t which = 0; which < linear->slots; which++)
        klu_z_free_numeric(&w->slots[which].factors, &w->slots[which].settings);
    klu_free_symbolic(&w->analysis, &w->settings);
    free(w->allocation);
    *linear = (smith_linear){0};
}
