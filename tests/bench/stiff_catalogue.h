/* The models and steppers in this build. Each of their objects enters itself before main starts,
 * so that the makefile alone decides what is there. */
#ifndef BENCH_STIFF_CATALOGUE_H
#define BENCH_STIFF_CATALOGUE_H

#include "smith.h"

#define STIFF_PASTE(a, b) a##b
#define STIFF_JOIN(a, b) STIFF_PASTE(a, b)

typedef void fortran_rates(const int *size, const double *t, const double *y, double *f,
                           void *reals, void *integers);
typedef void fortran_jacobian(const int *size, const double *t, const double *y, const int *lower,
                              const int *upper, double *matrix, const int *stride, void *reals,
                              void *integers);

/* A model as callbacks. Both Jacobians set only the entries that are not always zero. */
typedef struct {
    const char *name;
    double t_start, t_end;
    const double *start;
    smith_system callbacks; /* its Jacobian goes row by row */
    fortran_rates *rates;
    fortran_jacobian *jacobian; /* column by column */
    /* The same as a list of entries, which goes by rows. */
    size_t entry_count;
    const unsigned short *rows, *columns;
    void (*entries)(double t, const double *y, double *values);
} stiff_system;

typedef struct {
    const char *scheme;
    const char *model; /* empty for a stepper that callbacks drive */
    size_t (*workspace_size)(size_t size);
    smith_status (*init)(smith_stepper *s, void *workspace, size_t bytes,
                         const stiff_system *system);
} stiff_stepper;

void catalogue_add_system(const stiff_system *system);
void catalogue_add_stepper(const stiff_stepper *stepper);

/* Each gives NULL for what is not there. */
const stiff_system *catalogue_system(const char *name);
const stiff_stepper *catalogue_stepper(const char *scheme, const char *model);
const stiff_stepper *catalogue_stepper_at(size_t index);

#endif
