/* A line chart of one or more panels, and its SVG. All strings are copied, and are plain UTF-8.
 *
 *     chart figure = {0};
 *     chart_panel *panel = chart_add_panel(&figure, "Robertson", "t", "concentration");
 *     panel->x.logarithmic = true;
 *     chart_series *line = chart_add_series(panel, "y1");
 *     chart_add_point(line, 1e-3, 0.99);
 *     ok = chart_svg(&out, &figure, why);
 *     chart_clear(&figure); */
#ifndef FIGURE_CHART_H
#define FIGURE_CHART_H

#include "base/fault.h"

typedef struct {
    double x, y;
} xy;

/* By default each colour has its own pattern of dashes, so that lines differ in greyscale too. */
typedef enum { LINE_BY_COLOUR, LINE_SOLID, LINE_DASHED, LINE_NONE } line_pattern;

typedef struct {
    char *label;   /* NULL to leave it out of the legend */
    size_t colour; /* starts as the series' place in its panel; also picks the marker's shape */
    line_pattern pattern;
    bool markers;
    xy *points;
    size_t count;
} chart_series;

typedef struct {
    char *label;
    bool logarithmic;
    double low, high; /* the range shown, if low < high; otherwise it is fitted to the points */
} chart_axis;

typedef struct {
    char *title;
    chart_axis x, y;
    chart_series *series;
    size_t count;
} chart_panel;

/* Starts as {0}. */
typedef struct {
    char *title;    /* NULL, or a string that chart_clear frees */
    size_t columns; /* of panels: 1 stacks them, and 0 sets up to three side by side */
    chart_panel *panels;
    size_t count;
} chart;

void chart_clear(chart *figure);

/* Any of the strings may be NULL. Each result is valid until the next addition to its owner. */
chart_panel *chart_add_panel(chart *figure, const char *title, const char *x_label,
                             const char *y_label);
chart_series *chart_add_series(chart_panel *panel, const char *label);

/* A point that is not finite, or not positive on a logarithmic axis, leaves a gap in the line. */
void chart_add_point(chart_series *series, double x, double y);

/* Appends a self-contained document. Long series are thinned, keeping their extremes. */
bool chart_svg(text *out, const chart *figure, fault *why);

#endif
