/* J and M as a smith_pattern describes them: the part that linear solvers share. */
#ifndef SMITH_MATRIX_H
#define SMITH_MATRIX_H

#include "smith_arena.h"
#include "smith_complex.h"
#include "smith_linear.h"

#define smith_pattern_is_valid SMITH_TYPED(smith_pattern_is_valid)
#define smith_pattern_reach SMITH_TYPED(smith_pattern_reach)
#define smith_matrix_lay_out SMITH_TYPED(smith_matrix_lay_out)
#define smith_matrix_start SMITH_TYPED(smith_matrix_start)
#define smith_matrix_linearise SMITH_TYPED(smith_matrix_linearise)
#define smith_matrix_times_mass SMITH_TYPED(smith_matrix_times_mass)
#define smith_matrix_times_magnitudes SMITH_TYPED(smith_matrix_times_magnitudes)
#define smith_matrix_add_row SMITH_TYPED(smith_matrix_add_row)
#define smith_matrix_gather SMITH_TYPED(smith_matrix_gather)
#define smith_matrix_scatter SMITH_TYPED(smith_matrix_scatter)

/* A solver's work begins with one of these. */
typedef struct {
    smith_pattern pattern;
    size_t states, entries;
    smith_real *values; /* of J */
    int *order;         /* the inverse of `places` */
    /* For finite differences. */
    size_t groups;
    int *group; /* of each column, with SMITH_ROWS */
    smith_real *f, *perturbed_y, *perturbed_f;
} smith_matrix;

/* The entries from `first` up to `end` are those of one row. */
typedef struct {
    size_t first, end;
    size_t column; /* of the first, unless the layout lists them */
} smith_span;

static inline smith_span smith_span_of(const smith_pattern *pattern, size_t row)
{
    const size_t n = pattern->size, lower = pattern->lower, upper = pattern->upper;
    if (pattern->layout == SMITH_ROWS)
        return (smith_span){(size_t)pattern->starts[row], (size_t)pattern->starts[row + 1], 0};
    if (pattern->layout == SMITH_DENSE)
        return (smith_span){row * n, row * n + n, 0};
    const size_t from = row > lower ? row - lower : 0, to = row + upper < n ? row + upper + 1 : n;
    const size_t origin = row * (lower + upper) + lower;
    return (smith_span){origin + from, origin + to, from};
}

static inline size_t smith_column_of(const smith_pattern *pattern, smith_span span, size_t e)
{
    return pattern->layout == SMITH_ROWS ? (size_t)pattern->columns[e]
                                         : span.column + e - span.first;
}

static inline size_t smith_place_of(const smith_pattern *pattern, size_t unknown)
{
    return pattern->places != NULL ? (size_t)pattern->places[unknown] : unknown;
}

static inline size_t smith_unknown_at(const smith_matrix *matrix, size_t place)
{
    return matrix->pattern.places != NULL ? (size_t)matrix->order[place] : place;
}

/* An entry of J that is not finite is dropped: it costs iterations, not accuracy. */
static inline smith_real smith_finite_entry(const smith_matrix *matrix, size_t e)
{
    return fabs(matrix->values[e]) < (smith_real)INFINITY ? matrix->values[e] : 0;
}

/* Entry e of shift M - J, leaving out an M that is the identity. */
static inline smith_complex_number smith_shifted_entry(const smith_matrix *matrix, size_t e,
                                                       smith_complex_number shift)
{
    const smith_real mass = matrix->pattern.mass != NULL ? matrix->pattern.mass[e] : 0;
    return (smith_complex_number){shift.re * mass - smith_finite_entry(matrix, e), shift.im * mass};
}

/* Whether the shift is to be added to this row's diagonal as well. */
static inline bool smith_has_unit_mass(const smith_matrix *matrix, size_t row)
{
    return matrix->pattern.mass == NULL && row < matrix->states;
}

bool smith_pattern_is_valid(const smith_pattern *pattern);

/* The diagonals below and above the main one that have entries, in the order of elimination. */
void smith_pattern_reach(const smith_pattern *pattern, size_t *lower, size_t *upper);

void smith_matrix_lay_out(smith_matrix *matrix, smith_arena *arena, const smith_pattern *pattern);

/* Finishes a matrix that is laid out, and sets all of `linear` but the cost of factoring. */
smith_status smith_matrix_start(smith_matrix *matrix, smith_linear *linear,
                                const smith_linear_method *method, size_t slots);

/* For a smith_linear_method. */
smith_status smith_matrix_linearise(void *work, const smith_point *at);
void smith_matrix_times_mass(void *work, const smith_real *x, smith_real *product);
void smith_matrix_times_magnitudes(void *work, const smith_real *x, smith_real *product);

/* These three number rows and columns in the order of elimination. The first adds entry (i, j) of
 * shift M - J to row[j * stride]. */
void smith_matrix_add_row(const smith_matrix *matrix, size_t i, smith_complex_number shift,
                          smith_complex_number *row, size_t stride);
void smith_matrix_gather(const smith_matrix *matrix, const smith_real *re, const smith_real *im,
                         smith_complex_number *x);
void smith_matrix_scatter(const smith_matrix *matrix, const smith_complex_number *x, smith_real *re,
                          smith_real *im);

#endif
