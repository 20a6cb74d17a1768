/* Turns the kernels of an emitted stepper into callbacks, so that every solver computes the same
 * expressions. Compiled once for each model; no other file looks inside a stepper.
 *   STIFF_SOURCE, STIFF_name, STIFF_NAME   the stepper's file, its name, and that in capitals
 *   STIFF_MODEL                            the model's name */
#include STIFF_SOURCE /* NOLINT(bugprone-suspicious-include) */

#include "stiff_catalogue.h"

#define STIFF_DEFAULTS STIFF_JOIN(STIFF_name, _defaults)

enum { STIFF_SIZE = STIFF_JOIN(STIFF_NAME, _STATES) };

_Static_assert(SWITCHES == 0, "the peers cannot follow a model that switches branches");

static double stiff_held[HELD + 1];

/* Unrolled for a small model, this stores each entry straight into its place, as code written by
 * hand would. */
static inline void stiff_scatter(double *matrix, double t, const double *y, size_t row_stride,
                                 size_t column_stride)
{
    double entries[JACOBIAN_ENTRIES];
    jacobian_entries(STIFF_DEFAULTS, stiff_held, t, y, entries);
#pragma GCC unroll 128
    for (size_t e = 0; e < JACOBIAN_ENTRIES; e++)
        matrix[JACOBIAN_ROW[e] * row_stride + JACOBIAN_COLUMN[e] * column_stride] = entries[e];
}

static int stiff_rates(double t, const double *y, double *f, void *data)
{
    (void)data;
    rates_at_point(STIFF_DEFAULTS, stiff_held, t, y, f);
    return 0;
}

static int stiff_jacobian(double t, const double *y, double *matrix, void *data)
{
    (void)data;
    stiff_scatter(matrix, t, y, STIFF_SIZE, 1);
    return 0;
}

static void stiff_fortran_rates(const int *size, const double *t, const double *y, double *f,
                                void *reals, void *integers)
{
    (void)size, (void)reals, (void)integers;
    rates_at_point(STIFF_DEFAULTS, stiff_held, *t, y, f);
}

static void stiff_fortran_jacobian(const int *size, const double *t, const double *y,
                                   const int *lower, const int *upper, double *matrix,
                                   const int *stride, void *reals, void *integers)
{
    (void)size, (void)lower, (void)upper, (void)stride, (void)reals, (void)integers;
    stiff_scatter(matrix, *t, y, 1, STIFF_SIZE);
}

static void stiff_entries(double t, const double *y, double *values)
{
    jacobian_entries(STIFF_DEFAULTS, stiff_held, t, y, values);
}

__attribute__((constructor)) static void stiff_enter(void)
{
    static double start[STIFF_SIZE];
    const stiff_system system = {
        .name = STIFF_MODEL,
        .t_start = STIFF_JOIN(STIFF_NAME, _T_START),
        .t_end = STIFF_JOIN(STIFF_NAME, _T_END),
        .start = start,
        .callbacks = {.size = STIFF_SIZE, .rhs = stiff_rates, .jacobian = stiff_jacobian},
        .rates = stiff_fortran_rates,
        .jacobian = stiff_fortran_jacobian,
        .entry_count = JACOBIAN_ENTRIES,
        .rows = JACOBIAN_ROW,
        .columns = JACOBIAN_COLUMN,
        .entries = stiff_entries,
    };
    STIFF_JOIN(STIFF_name, _start)(NULL, system.t_start, start);
    hold_values(STIFF_DEFAULTS, system.t_start, start, stiff_held);
    catalogue_add_system(&system);
}
