/* One solver on one problem, at every tolerance. */
#ifndef BENCH_STIFF_SWEEP_H
#define BENCH_STIFF_SWEEP_H

#include "stiff_problem.h"
#include "stiff_solver.h"

/* rtol falls from 1e-1 to 1.8e-15 in quarter decades, and atol/rtol from 1 to 1e-12. */
enum { SWEEP_RTOLS = 56, SWEEP_RATIOS = 5, SWEEP_RUNS = SWEEP_RTOLS * SWEEP_RATIOS };

/* The error that we allow ourselves at the end, in units of the tolerance. */
enum { SWEEP_MOST_EXCESS = 100 };

typedef struct {
    double rtol, atol;
    const char *failure;  /* NULL if it reached the end */
    double digits;        /* -infinity after a failure */
    double steady_digits; /* the fewest of this run and the next four tighter ones */
    double excess;        /* the largest error, in units of the tolerance */
    double seconds;       /* the least so far */
    stiff_work work;
} stiff_run;

typedef struct {
    const char *solver;
    const stiff_problem *problem;
    stiff_run runs[SWEEP_RUNS];
} stiff_sweep;

bool solver_is_peer(const char *solver);

/* False for a costly problem, whose sweep keeps to two values of atol/rtol and ends early. */
bool sweep_is_whole(const stiff_sweep *sweep);

/* Solves once at each tolerance. */
bool sweep_init(stiff_sweep *sweep, const char *solver, const stiff_problem *problem, fault *why);

/* Times again the runs that may be the fastest to one of these numbers of digits. Early on, when
 * a single delay could hide the fastest, `widely` takes in many more of them. */
bool sweep_refine(stiff_sweep *sweep, const int *digits, size_t count, bool widely, fault *why);

/* The fastest run that steadily reaches the digits, or NULL. */
const stiff_run *sweep_cell(const stiff_sweep *sweep, int digits);

/* The run with the largest excess for rtol from 1e-4 to 1e-10 and atol = 1e-6 rtol. */
const stiff_run *sweep_least_honest(const stiff_sweep *sweep);

#endif
