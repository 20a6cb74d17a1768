/* Hairer and Wanner's RADAU5, from the library of R's deSolve package. R is never started. */
#ifndef BENCH_STIFF_DESOLVE_H
#define BENCH_STIFF_DESOLVE_H

#include "base/fault.h"
#include "stiff_catalogue.h"

typedef void radau5_function(const int *size, fortran_rates *rates, double *t, double *y,
                             const double *t_end, double *step, double *rtol, double *atol,
                             const int *tolerances_are_arrays, fortran_jacobian *jacobian,
                             const int *has_jacobian, int *lower, int *upper, void *mass,
                             const int *has_mass, int *mass_lower, int *mass_upper, void *output,
                             const int *has_output, double *reals, const int *real_count,
                             int *integers, const int *integer_count, void *user_reals,
                             void *user_integers, int *outcome);

/* Both work arrays open with settings. These are places in the one of integers. */
enum { STEP_LIMIT = 1, JACOBIANS = 14, TRIED, ACCEPTED, FACTORISATIONS = 18, SOLVES, SETTINGS };

/* Sets a pointer to any function of the library. */
bool desolve_load(void *function, const char *name, fault *why);

/* NULL if it is not to be had. Link with -rdynamic. */
radau5_function *radau5_load(fault *why);

#endif
