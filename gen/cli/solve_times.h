/* The interval of a run of `solve`, and the times within it. */
#ifndef CLI_SOLVE_TIMES_H
#define CLI_SOLVE_TIMES_H

#include "cli/arguments.h"
#include "model/model.h"

/* In the order of the run. */
typedef struct {
    fmpq *items;
    size_t count;
} time_list;

/* Row k of the grid is at (GRID_START + k GRID_STEP) / GRID_UNIT. */
enum { TIME_START, TIME_END, TIME_GRID_START, TIME_GRID_STEP, TIME_GRID_UNIT, TIME_SETTINGS };

typedef struct {
    fmpq *settings;
    time_list rows, stops;
    double span; /* up to the last row */
} solve_times;

/* The result needs solve_times_clear whether or not this succeeds. */
bool solve_times_init(solve_times *times, const arguments *given, const model *m,
                      const real_type *real, fault *why);
void solve_times_clear(solve_times *times);

/* Adds them to the arguments of the host. */
void solve_times_add(string_list *words, const solve_times *times);

#endif
