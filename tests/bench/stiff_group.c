#include "stiff_group.h"

#include <string.h>

const int CELL_DIGITS[CELLS_PER_PROBLEM] = {2, 4, 7, 10};

size_t group_cell_count(const stiff_group *group)
{
    return group->problem_count * CELLS_PER_PROBLEM;
}

size_t group_sweep_count(const stiff_group *group)
{
    return group->problem_count * group->solvers->count;
}

const stiff_sweep *group_sweep(const stiff_group *group, size_t problem, size_t solver)
{
    return &group->sweeps[problem * group->solvers->count + solver];
}

const char *cell_model(const stiff_group *group, size_t cell)
{
    return group->problems[cell / CELLS_PER_PROBLEM].system->name;
}

int cell_digits(size_t cell)
{
    return CELL_DIGITS[cell % CELLS_PER_PROBLEM];
}

const stiff_run *cell_run(const stiff_group *group, size_t cell, size_t solver)
{
    return sweep_cell(group_sweep(group, cell / CELLS_PER_PROBLEM, solver), cell_digits(cell));
}

size_t group_find_solver(const stiff_group *group, const char *name)
{
    size_t i = 0;
    while (i < group->solvers->count && strcmp(group->solvers->items[i], name) != 0)
        i++;
    return i;
}

double cell_speed(const stiff_group *group, size_t cell, size_t solver, const char *rival)
{
    double to_beat = NAN;
    for (size_t i = 0; i < group->solvers->count; i++) {
        const char *name = group->solvers->items[i];
        const stiff_run *run = cell_run(group, cell, i);
        if (run != NULL && (rival != NULL ? strcmp(name, rival) == 0 : solver_is_peer(name)))
            to_beat = fmin(to_beat, run->seconds);
    }
    const stiff_run *own = cell_run(group, cell, solver);
    return to_beat / (own != NULL ? own->seconds : INFINITY);
}

double group_mean_speed(const stiff_group *group, size_t solver, const char *rival,
                        int least_digits)
{
    double sum = 0, count = 0;
    for (size_t cell = 0; cell < group_cell_count(group); cell++) {
        const double speed = cell_speed(group, cell, solver, rival);
        if (!isnan(speed) && cell_digits(cell) >= least_digits) {
            sum += log(speed);
            count++;
        }
    }
    return count > 0 ? exp(sum / count) : NAN;
}

double group_least_speed(const stiff_group *group, size_t solver, const char *rival,
                         int least_digits)
{
    double least = NAN;
    for (size_t cell = 0; cell < group_cell_count(group); cell++)
        if (cell_digits(cell) >= least_digits)
            least = fmin(least, cell_speed(group, cell, solver, rival));
    return least;
}
