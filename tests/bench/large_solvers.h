/* The one-dimensional Brusselator of Hairer and Wanner, for our large steppers and for RADAU5. */
#ifndef BENCH_LARGE_SOLVERS_H
#define BENCH_LARGE_SOLVERS_H

#include <stdbool.h>
#include <stddef.h>

/* RADAU5 is the first. */
enum { LARGE_SOLVERS = 4 };
extern const char *const LARGE_SOLVER_NAMES[LARGE_SOLVERS];

typedef struct {
    int solver, size, threads;
    double tolerance; /* relative and absolute */
    void *workspace;
    size_t bytes;
    double *y; /* at the end */
    long steps, iterations, factorisations;
} large_run;

/* Allocates for a run whose first fields are set. Ends the program if RADAU5 is not to be had. */
void large_run_open(large_run *run);
void large_run_close(large_run *run);

/* One whole solve; false if it fails. */
bool large_run_solve(large_run *run);

#endif
