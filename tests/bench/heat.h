/* The heat equation on the unit square with a zero boundary, by five-point differences. */
#ifndef BENCH_HEAT_H
#define BENCH_HEAT_H

#include <stdbool.h>
#include <stddef.h>

/* Every start is g(x) g(y), so the sine modes of g give the exact solution of the ODEs. */
typedef struct {
    size_t side; /* inner points along each edge */
    double end;
    double *start, *exact;
} heat_problem;

void heat_init(heat_problem *p, size_t side, double (*profile)(double), double end);
void heat_clear(heat_problem *p);

/* Zeroed and aligned to a cache line. Ends the program if there is no memory. */
void *heat_allocate(size_t bytes);

double heat_radius(const heat_problem *p);
void heat_rates(const heat_problem *p, const double *u, double *f);

/* next = u + h f(u), in one pass. */
void heat_euler_step(const heat_problem *p, double h, const double *u, double *next);

double heat_error(const heat_problem *p, const double *u);

/* Sets u to the solution at the end. Gives the evaluations of f, or -1 after a failure. */
typedef long heat_solver(heat_problem *p, double tolerance, double *u);
heat_solver heat_euler, heat_fused_euler, heat_rkc, heat_rkc_unbounded, heat_chebyshev,
    heat_cvode_5, heat_cvode_20;

#endif
