/* The problem that every linear solver is tried on: the Brusselator on a line, with u and v taking
 * turns. With a mass matrix, it is the same with linear finite elements. */
#ifndef TESTS_LARGE_PROBLEM_H
#define TESTS_LARGE_PROBLEM_H

#include "smith.h"
#include "smith_linear.h"

enum { PROBLEM_POINTS = 37, PROBLEM_SIZE = 2 * PROBLEM_POINTS };

#define PROBLEM_DIFFUSION (0.02 * (PROBLEM_POINTS + 1) * (PROBLEM_POINTS + 1))
#define PROBLEM_END 2.0

typedef struct {
    smith_system system;
    smith_pattern pattern;
    double start[PROBLEM_SIZE], mass[PROBLEM_SIZE * PROBLEM_SIZE];
    int starts[PROBLEM_SIZE + 1], columns[4 * PROBLEM_SIZE], places[PROBLEM_SIZE];
} problem;

/* Flags for the ways to pose it, besides the layout. */
enum { BY_DIFFERENCES = 1, WITH_MASS = 2, REORDERED = 4, PROBLEM_WAYS = 8 };

/* It must then stay where it is. */
void problem_init(problem *p, smith_layout layout, int way);

double problem_mass(int i, int j);
double problem_slope(const double *y, int i, int j); /* df_i/dy_j */

/* By radau:4, to PROBLEM_END. */
enum { PROBLEM_SLOTS = 2 };
smith_status problem_solve(double *y, const problem *p, const smith_linear *linear);

/* The same by the small stepper of generated/, which shares no linear algebra with the others. */
smith_status problem_reference(double *y, bool with_mass);

/* The largest difference between two states; infinite if either has a NaN. */
double problem_distance(const double *a, const double *b);

#endif
