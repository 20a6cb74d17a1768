/* A model with its reference solution, and how far a result is from that. */
#ifndef BENCH_STIFF_PROBLEM_H
#define BENCH_STIFF_PROBLEM_H

#include "base/fault.h"
#include "stiff_catalogue.h"

/* The targets speak of the standard five. */
typedef enum { STANDARD, FURTHER, LARGER, NONSTIFF, GROUPS } problem_group;

typedef struct {
    const stiff_system *system;
    double *reference; /* the state at the end */
    problem_group group;
    double floor; /* errors are relative to this size at least */
    int pieces;   /* of the interval, each of which a solver starts from cold */
} stiff_problem;

/* The folder has the references that the makefile computes. The problem needs problem_clear whether
 * or not this succeeds. */
bool problem_read(stiff_problem *problem, const char *name, const char *folder, fault *why);
void problem_clear(stiff_problem *problem);

/* -log10 of the largest relative error. */
double problem_digits(const stiff_problem *problem, const double *y);

/* The largest |error| / (atol + rtol |reference|); infinite if y is not finite. */
double problem_error(const stiff_problem *problem, const double *y, double rtol, double atol);

#endif
