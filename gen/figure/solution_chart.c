#include "figure/solution_chart.h"

#include <math.h>
#include <stdlib.h>

/* Up to so many columns may have a panel each; past so many, a legend would bury the figure. */
enum { MAX_PANELS = 6, MAX_LABELS = 12 };

void solution_clear(solution *rows)
{
    string_list_clear(&rows->names);
    free(rows->values);
}

static double value_at(const solution *rows, size_t row, size_t column)
{
    return rows->values[row * rows->names.count + column];
}

static double largest_size(const solution *rows, size_t column)
{
    double largest = 0;
    for (size_t row = 0; row < rows->rows; row++)
        if (isfinite(value_at(rows, row, column)))
            largest = fmax(largest, fabs(value_at(rows, row, column)));
    return largest;
}

/* The time by which a column has made this part of all its movement. */
static double time_of_movement(const solution *rows, size_t column, double part)
{
    double total = 0, so_far = 0;
    for (size_t row = 1; row < rows->rows; row++)
        total += fabs(value_at(rows, row, column) - value_at(rows, row - 1, column));
    for (size_t row = 1; row < rows->rows; row++) {
        so_far += fabs(value_at(rows, row, column) - value_at(rows, row - 1, column));
        if (so_far > part * total)
            return value_at(rows, row, 0);
    }
    return INFINITY;
}

/* Logarithmic if most of some column's movement would crowd into the axis's first hundredth. */
static void fit_time_axis(chart_axis *axis, const solution *rows, solution_view view)
{
    const double start = value_at(rows, 0, 0), end = value_at(rows, rows->rows - 1, 0);
    double stirs = INFINITY, settles = INFINITY;
    for (size_t i = 0; i < view.count; i++) {
        stirs = fmin(stirs, time_of_movement(rows, view.ys[i], 0.002));
        settles = fmin(settles, time_of_movement(rows, view.ys[i], 0.6));
    }
    axis->logarithmic = start >= 0 && start < end && settles < end / 100;
    if (axis->logarithmic) {
        axis->low = fmax(stirs / 3, start > 0 ? start : value_at(rows, 1, 0));
        axis->high = end;
    }
}

/* A curve that turns back needs room on both sides. */
static void fit_state_axis(chart_axis *axis, const solution *rows, size_t column)
{
    double low = INFINITY, high = -INFINITY;
    for (size_t row = 0; row < rows->rows; row++) {
        low = fmin(low, value_at(rows, row, column));
        high = fmax(high, value_at(rows, row, column));
    }
    if (isfinite(high - low)) {
        axis->low = low - (high - low) / 25;
        axis->high = high + (high - low) / 25;
    }
}

/* Whether some column would lie flat on a scale that fits them all. */
static bool scales_differ(const solution *rows, solution_view view)
{
    double least = INFINITY, most = 0;
    for (size_t i = 0; i < view.count; i++) {
        const double size = largest_size(rows, view.ys[i]);
        least = size > 0 ? fmin(least, size) : least;
        most = fmax(most, size);
    }
    return most > 20 * least;
}

static void add_line(chart_panel *panel, const solution *rows, solution_view view, size_t index,
                     bool labelled)
{
    const size_t y = view.ys[index];
    chart_series *line = chart_add_series(panel, labelled ? rows->names.items[y] : NULL);
    line->colour = index;
    line->markers = view.marks_points;
    if (!labelled)
        line->pattern = LINE_SOLID;
    for (size_t row = 0; row < rows->rows; row++)
        chart_add_point(line, value_at(rows, row, view.x), value_at(rows, row, y));
}

void solution_chart(chart *figure, const solution *rows, solution_view view)
{
    char *const *names = rows->names.items;
    const bool apart = view.count == 1 || (view.count <= MAX_PANELS && scales_differ(rows, view));
    chart_panel *panel = NULL;
    for (size_t i = 0; i < view.count; i++) {
        if (apart || panel == NULL) {
            panel = chart_add_panel(figure, NULL, names[view.x], apart ? names[view.ys[i]] : NULL);
            if (view.x == 0)
                fit_time_axis(&panel->x, rows, view);
            else
                fit_state_axis(&panel->x, rows, view.x);
        }
        add_line(panel, rows, view, i, !apart && view.count <= MAX_LABELS);
    }
    if (view.adds_phase_plane) {
        panel = chart_add_panel(figure, NULL, names[view.ys[0]], names[view.ys[1]]);
        view.x = view.ys[0];
        fit_state_axis(&panel->x, rows, view.x);
        add_line(panel, rows, view, 1, false);
    }
}
