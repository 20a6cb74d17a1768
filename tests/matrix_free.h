/* The steppers rkc and chebyshev, emitted and loaded for a test, and systems to try them on. */
#ifndef TESTS_MATRIX_FREE_H
#define TESTS_MATRIX_FREE_H

#include "smith.h"

enum { USE_RKC, USE_CHEBYSHEV, ROD_POINTS = 100 };

/* A stepper at t = 0, whose workspace lives until the test ends. */
smith_status start_matrix_free(smith_stepper *s, int method, const smith_system *system,
                               const double *y);
size_t matrix_free_bytes(int method, size_t size);
smith_status set_lambda(smith_stepper *s, double lambda);

/* u' = k (u[i-1] - 2 u[i] + u[i+1]) - drift (u[i+1] - u[i-1]), with given values at the ends. */
typedef struct {
    double k, drift, left, right;
    double bound; /* what the system claims for its spectral radius, or 0 for no claim */
} rod;

smith_system rod_system(rod *r);

/* With no drift: the rate of mode m, and its value at index i. */
double rod_rate(const rod *r, int mode);
double rod_mode(int mode, int i);

enum { MODES = 8 };

/* y[i]' = rate[i] y[i] + force cos t */
typedef struct {
    double rate[MODES], force, bound;
    size_t size;
    int pipes[2]; /* from and to the process with the other equations */
} diagonal;

int diagonal_rates(double t, const double *y, double *f, void *data);
smith_system diagonal_system(diagonal *d);

#endif
