#include "emit/solution_chart.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* Up to so many columns may have a panel each; past so many, a legend would bury the figure. */
enum { MAX_PANELS = 6, MAX_LABELS = 12 };

void solution_init(solution *rows, const char *csv)
{
    *rows = (solution){0};
    char *header = string_slice(csv, strcspn(csv, "\n"));
    string_list_split(&rows->names, header, ",");
    size_t cells = 0;
    for (const char *next = csv + strlen(header); *next != '\0' && next[1] != '\0';
         next += 1 + strcspn(next + 1, ",\n"))
        *APPEND(rows->values, cells) = strtod(next + 1, NULL);
    rows->rows = cells / rows->names.count;
    free(header);
}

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

/* Whether most rows would crowd into the first fiftieth of a linear axis. */
static bool crowds_at_zero(const solution *rows, size_t column)
{
    const double largest = largest_size(rows, column);
    size_t crowded = 0, zeros = 0;
    for (size_t row = 0; row < rows->rows; row++) {
        const double value = value_at(rows, row, column);
        if (value < 0)
            return false;
        zeros += value == 0;
        crowded += value > 0 && value < largest / 50;
    }
    return zeros <= 1 && 2 * crowded >= rows->rows;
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
    const bool logarithmic = view.x == 0 && crowds_at_zero(rows, view.x);
    chart_panel *panel = NULL;
    for (size_t i = 0; i < view.count; i++) {
        if (apart || panel == NULL)
            panel = chart_add_panel(figure, NULL, names[view.x], apart ? names[view.ys[i]] : NULL);
        panel->x.logarithmic = logarithmic;
        add_line(panel, rows, view, i, !apart && view.count <= MAX_LABELS);
    }
    if (view.adds_phase_plane) {
        panel = chart_add_panel(figure, NULL, names[view.ys[0]], names[view.ys[1]]);
        view.x = view.ys[0];
        add_line(panel, rows, view, 1, false);
    }
}
