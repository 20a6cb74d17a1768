/* A model with its reference solution, and how far a result is from that. */
#ifndef BENCH_STIFF_PROBLEM_H
#define BENCH_STIFF_PROBLEM_H

#include "base/fault.h"
#include "stiff_catalogue.h"

typedef struct {
    const stiff_system *system;
    double *reference; /* the state at the end */
    bool is_standard;  /* one of the five that the targets speak of */
} stiff_problem;

/* The problem needs problem_clear whether or not this succeeds. */
bool problem_read(stiff_problem *problem, const char *name, fault *why);
void problem_clear(stiff_problem *problem);

/* The largest |error| / (atol + rtol |reference|); infinite if y is not finite. */
double problem_error(const stiff_problem *problem, const double *y, double rtol, double atol);

#endif
