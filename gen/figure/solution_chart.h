/* The figure of `solve --plot`, from the rows that a solver printed. */
#ifndef FIGURE_SOLUTION_CHART_H
#define FIGURE_SOLUTION_CHART_H

#include "figure/chart.h"

/* Column 0 is the time, or what a sweep varies. */
typedef struct {
    string_list names;
    double *values; /* row by row */
    size_t rows;
} solution;

void solution_clear(solution *rows);

typedef struct {
    size_t x;         /* the column along the bottom */
    const size_t *ys; /* those drawn against it */
    size_t count;
    bool marks_points;
    bool adds_phase_plane; /* of the first two of `ys` */
} solution_view;

void solution_chart(chart *figure, const solution *rows, solution_view view);

#endif
