/* One face for our steppers and their peers. */
#ifndef BENCH_STIFF_SOLVER_H
#define BENCH_STIFF_SOLVER_H

#include "base/fault.h"
#include "stiff_catalogue.h"

/* Many times what any cell takes; it only ends runs that have gone astray. */
enum { STIFF_MAX_STEPS = 100000 };

/* RADAU5's own default. GSL, which has none, gets the same. */
#define STIFF_FIRST_STEP 1e-6

typedef struct {
    const char *solver;
    const stiff_system *system;
    double rtol, atol;
} stiff_task;

/* What a solver does not count stays zero. */
typedef struct {
    const char *scheme; /* NULL for a peer */
    long steps, rejected, iterations, jacobians, factorisations;
} stiff_work;

typedef struct {
    /* Allocates, outside the timer. NULL if the solver is not to be had. */
    void *(*open)(const stiff_task *task, fault *why);
    /* One whole solve from the start, into y. Gives NULL, or the reason that it failed. */
    const char *(*solve)(void *state, double *y);
    /* Tells what the last solve took, and frees the state. */
    void (*close)(void *state, stiff_work *work);
} stiff_solver;

/* Ours takes the name "default", "callback" or that of a scheme. */
extern const stiff_solver OUR_SOLVER, RADAU5_SOLVER, LSODA_SOLVER, CVODE_SOLVER, MSBDF_SOLVER,
    DOP853_SOLVER;

/* Linked only where it is asked for. */
extern const stiff_solver HEYOKA_SOLVER __attribute__((weak));

#endif
