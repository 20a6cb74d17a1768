/* The sweeps of several solvers on a group of problems, and how the solvers compare. */
#ifndef BENCH_STIFF_GROUP_H
#define BENCH_STIFF_GROUP_H

#include "stiff_sweep.h"

enum { CELLS_PER_PROBLEM = 4, STANDARD_PROBLEMS = 5 };
extern const int CELL_DIGITS[CELLS_PER_PROBLEM];

typedef struct {
    const char *title, *file_stem;
    const string_list *solvers;
    stiff_problem *problems;
    size_t problem_count;
    stiff_sweep *sweeps; /* problem by problem, and within each solver by solver */
} stiff_group;

/* A cell is a problem and a number of digits; cells count from 0, problem by problem. */
size_t group_cell_count(const stiff_group *group);
size_t group_sweep_count(const stiff_group *group);
const stiff_sweep *group_sweep(const stiff_group *group, size_t problem, size_t solver);
const char *cell_model(const stiff_group *group, size_t cell);
int cell_digits(size_t cell);

/* NULL if the solver does not reach the cell. */
const stiff_run *cell_run(const stiff_group *group, size_t cell, size_t solver);

/* The place of a solver; the count of solvers if it is not among them. */
size_t group_find_solver(const stiff_group *group, const char *name);

/* How many times as fast as `rival` the solver is; a NULL rival is the best peer in each cell.
 * Zero if the solver does not reach the cell, and otherwise NaN if the rival does not. */
double cell_speed(const stiff_group *group, size_t cell, size_t solver, const char *rival);

/* The geometric mean and the least of those over the cells of so many digits or more that are not
 * NaN. */
double group_mean_speed(const stiff_group *group, size_t solver, const char *rival,
                        int least_digits);
double group_least_speed(const stiff_group *group, size_t solver, const char *rival,
                         int least_digits);

#endif
