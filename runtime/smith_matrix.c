#include "smith_matrix.h"

#include <limits.h>
#include <string.h>

static bool rows_are_valid(const smith_pattern *pattern)
{
    const int *starts = pattern->starts, *columns = pattern->columns;
    if (starts == NULL || columns == NULL || starts[0] != 0)
        return false;
    for (size_t i = 0; i < pattern->size; i++) {
        if (starts[i + 1] < starts[i])
            return false;
        for (int e = starts[i], least = 0; e < starts[i + 1]; least = columns[e++] + 1)
            if (columns[e] < least || (size_t)columns[e] >= pattern->size)
                return false;
    }
    return true;
}

bool smith_pattern_is_valid(const smith_pattern *pattern)
{
    if (pattern == NULL || pattern->size <= pattern->links || pattern->size >= INT_MAX ||
        (pattern->links > 0 && pattern->jacobian == NULL))
        return false;
    for (size_t i = 0; pattern->places != NULL && i < pattern->size; i++)
        if (pattern->places[i] < 0 || (size_t)pattern->places[i] >= pattern->size)
            return false;
    if (pattern->layout == SMITH_BAND)
        return pattern->lower < INT_MAX / 2 && pattern->upper < INT_MAX / 2;
    return pattern->layout == SMITH_ROWS ? rows_are_valid(pattern) : pattern->layout == SMITH_DENSE;
}

void smith_pattern_reach(const smith_pattern *pattern, size_t *lower, size_t *upper)
{
    const size_t widest = pattern->size - 1;
    if (pattern->layout == SMITH_DENSE || (pattern->layout == SMITH_BAND && !pattern->places)) {
        *lower = pattern->layout == SMITH_BAND && pattern->lower < widest ? pattern->lower : widest;
        *upper = pattern->layout == SMITH_BAND && pattern->upper < widest ? pattern->upper : widest;
        return;
    }
    *lower = *upper = 0;
    for (size_t row = 0; row < pattern->size; row++) {
        const smith_span span = smith_span_of(pattern, row);
        const size_t i = smith_place_of(pattern, row);
        for (size_t e = span.first; e < span.end; e++) {
            const size_t j = smith_place_of(pattern, smith_column_of(pattern, span, e));
            *lower = i > j + *lower ? i - j : *lower;
            *upper = j > i + *upper ? j - i : *upper;
        }
    }
}

void smith_matrix_lay_out(smith_matrix *matrix, smith_arena *arena, const smith_pattern *pattern)
{
    const size_t n = pattern->size, by_differences = pattern->jacobian == NULL;
    const size_t width = pattern->layout == SMITH_BAND ? pattern->lower + pattern->upper + 1 : n;
    const bool is_listed = pattern->layout == SMITH_ROWS;
    *matrix = (smith_matrix){
        .pattern = *pattern,
        .states = n - pattern->links,
        .entries = is_listed ? (size_t)pattern->starts[n] : smith_size_product(n, width),
        .groups = width < n ? width : n,
    };
    matrix->values = smith_take(arena, 1, matrix->entries, sizeof(smith_real));
    matrix->order = smith_take(arena, pattern->places != NULL, n, sizeof(int));
    matrix->group = smith_take(arena, by_differences && is_listed, n, sizeof(int));
    matrix->f = smith_take(arena, by_differences, n, sizeof(smith_real));
    matrix->perturbed_y = smith_take(arena, by_differences, n, sizeof(smith_real));
    matrix->perturbed_f = smith_take(arena, by_differences, n, sizeof(smith_real));
}

/* Columns that share no row can be perturbed together (Curtis, Powell and Reid, 1974). Each round
 * starts with all that are left, and every row passes all but its first on to the next round. */
static void group_columns(smith_matrix *matrix)
{
    const smith_pattern *pattern = &matrix->pattern;
    memset(matrix->group, 0, pattern->size * sizeof *matrix->group);
    matrix->groups = 0;
    for (bool more = true; more; matrix->groups++) {
        more = false;
        for (size_t i = 0; i < pattern->size; i++) {
            bool taken = false;
            for (int e = pattern->starts[i]; e < pattern->starts[i + 1]; e++) {
                int *group = &matrix->group[pattern->columns[e]];
                if (*group != (int)matrix->groups)
                    continue;
                *group += taken;
                more = more || taken;
                taken = true;
            }
        }
    }
}

static bool invert_places(smith_matrix *matrix)
{
    const smith_pattern *pattern = &matrix->pattern;
    for (size_t i = 0; i < pattern->size; i++)
        matrix->order[pattern->places[i]] = (int)i;
    for (size_t i = 0; i < pattern->size; i++)
        if (matrix->order[pattern->places[i]] != (int)i)
            return false;
    return true;
}

static void zero_values(const smith_matrix *matrix)
{
    memset(matrix->values, 0, matrix->entries * sizeof *matrix->values);
}

smith_status smith_matrix_start(smith_matrix *matrix, smith_linear *linear,
                                const smith_linear_method *method, size_t slots)
{
    const smith_pattern *pattern = &matrix->pattern;
    if (linear == NULL || (pattern->places != NULL && !invert_places(matrix)))
        return SMITH_BAD_ARGUMENT;
    if (pattern->jacobian == NULL && pattern->layout == SMITH_ROWS)
        group_columns(matrix);
    if (pattern->zeroes_once)
        zero_values(matrix);
    *linear = (smith_linear){
        .method = method,
        .work = matrix,
        .size = matrix->states,
        .slots = slots,
        .has_mass = pattern->mass != NULL,
        .is_reentrant = true,
        .jacobian_cost = (smith_real)(pattern->jacobian != NULL ? 1 : matrix->groups + 1) / 2,
    };
    return SMITH_OK;
}

static size_t group_of(const smith_matrix *matrix, size_t column)
{
    return matrix->pattern.layout == SMITH_ROWS ? (size_t)matrix->group[column]
                                                : column % matrix->groups;
}

/* The entry of a row whose column is in this group, or the row's end. */
static size_t entry_in_group(const smith_matrix *matrix, smith_span span, size_t group)
{
    if (matrix->pattern.layout != SMITH_ROWS)
        return span.first +
               (group + matrix->groups - span.column % matrix->groups) % matrix->groups;
    size_t e = span.first;
    while (e < span.end && group_of(matrix, (size_t)matrix->pattern.columns[e]) != group)
        e++;
    return e;
}

static smith_status difference_group(const smith_matrix *matrix, const smith_point *at,
                                     size_t group)
{
    const smith_pattern *pattern = &matrix->pattern;
    for (size_t j = 0; j < pattern->size; j++)
        matrix->perturbed_y[j] =
            at->y[j] + (group_of(matrix, j) == group ? at->nudge(at->stepper, j, at->y[j]) : 0);
    const smith_status status =
        at->rates(at->stepper, at->t, matrix->perturbed_y, matrix->perturbed_f);
    for (size_t i = 0; status == SMITH_OK && i < pattern->size; i++) {
        const smith_span span = smith_span_of(pattern, i);
        const size_t e = entry_in_group(matrix, span, group);
        if (e < span.end) {
            const size_t j = smith_column_of(pattern, span, e);
            matrix->values[e] =
                (matrix->perturbed_f[i] - matrix->f[i]) / (matrix->perturbed_y[j] - at->y[j]);
        }
    }
    return status;
}

smith_status smith_matrix_linearise(void *work, const smith_point *at)
{
    const smith_matrix *matrix = work;
    const smith_pattern *pattern = &matrix->pattern;
    if (pattern->jacobian != NULL) {
        if (!pattern->zeroes_once)
            zero_values(matrix);
        return smith_callback_status(
            pattern->jacobian(at->t, at->y, matrix->values, pattern->data));
    }
    smith_status status = at->rates(at->stepper, at->t, at->y, matrix->f);
    for (size_t group = 0; status == SMITH_OK && group < matrix->groups; group++)
        status = difference_group(matrix, at, group);
    return status;
}

void smith_matrix_times_mass(void *work, const smith_real *x, smith_real *product)
{
    const smith_matrix *matrix = work;
    const smith_pattern *pattern = &matrix->pattern;
    for (size_t i = 0; i < matrix->states; i++) {
        const smith_span span = smith_span_of(pattern, i);
        smith_real sum = 0;
        for (size_t e = span.first; e < span.end; e++)
            if (pattern->mass[e] != 0)
                sum += pattern->mass[e] * x[smith_column_of(pattern, span, e)];
        product[i] = sum;
    }
}

void smith_matrix_times_magnitudes(void *work, const smith_real *x, smith_real *product)
{
    const smith_matrix *matrix = work;
    const smith_pattern *pattern = &matrix->pattern;
    for (size_t i = 0; i < matrix->states; i++) {
        const smith_span span = smith_span_of(pattern, i);
        smith_real sum = 0;
        for (size_t e = span.first; e < span.end; e++) {
            const size_t j = smith_column_of(pattern, span, e);
            sum += j < matrix->states ? fabs(smith_finite_entry(matrix, e) * x[j]) : 0;
        }
        product[i] = sum;
    }
}

void smith_matrix_add_row(const smith_matrix *matrix, size_t i, smith_complex_number shift,
                          smith_complex_number *row, size_t stride)
{
    const smith_pattern *pattern = &matrix->pattern;
    const size_t unknown = smith_unknown_at(matrix, i);
    const smith_span span = smith_span_of(pattern, unknown);
    for (size_t e = span.first; e < span.end; e++) {
        const smith_complex_number entry = smith_shifted_entry(matrix, e, shift);
        const size_t j = smith_place_of(pattern, smith_column_of(pattern, span, e));
        row[j * stride].re += entry.re;
        row[j * stride].im += entry.im;
    }
    if (smith_has_unit_mass(matrix, unknown)) {
        row[i * stride].re += shift.re;
        row[i * stride].im += shift.im;
    }
}

void smith_matrix_gather(const smith_matrix *matrix, const smith_real *re, const smith_real *im,
                         smith_complex_number *x)
{
    for (size_t i = 0; i < matrix->pattern.size; i++)
        x[smith_place_of(&matrix->pattern, i)] = i < matrix->states
                                                     ? (smith_complex_number){re[i], im[i]}
                                                     : (smith_complex_number){0, 0};
}

void smith_matrix_scatter(const smith_matrix *matrix, const smith_complex_number *x, smith_real *re,
                          smith_real *im)
{
    for (size_t i = 0; i < matrix->states; i++) {
        re[i] = x[smith_place_of(&matrix->pattern, i)].re;
        im[i] = x[smith_place_of(&matrix->pattern, i)].im;
    }
}
