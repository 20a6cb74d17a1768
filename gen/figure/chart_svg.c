/* Fits a chart's scales to its points, and lays its panels out. */
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "figure/chart_series.h"

enum { MOST_SIDE_BY_SIDE = 3 };

/* Rounding errors are not worth magnifying: a range narrower than this share is a constant. */
static const double NARROWEST = 1e-13, PADDING = 0.04;

static scale padded(scale range, bool pad)
{
    const double size = fmax(fabs(range.low), fabs(range.high));
    double room = pad ? PADDING * range.high - PADDING * range.low : 0;
    if (range.high - range.low <= fmax(NARROWEST * fmax(size, range.logarithmic), 1e-300))
        room = range.logarithmic || size < 1e-290 ? 1 : size / 10;
    const double most = range.logarithmic ? log10(DBL_MAX) - 1e-9 : DBL_MAX;
    return (scale){fmax(range.low - room, -most), fmin(range.high + room, most), range.logarithmic};
}

static bool is_fixed(const chart_axis *axis)
{
    return axis->low < axis->high && isfinite(axis->low) && isfinite(axis->high) &&
           (!axis->logarithmic || axis->low > 0);
}

/* Lines run from edge to edge of the frame; markers need room all round. */
static scale fitted_scale(const chart_panel *panel, bool horizontal)
{
    const chart_axis *axis = horizontal ? &panel->x : &panel->y,
                     *other = horizontal ? &panel->y : &panel->x;
    double low = INFINITY, high = -INFINITY;
    bool pad = !horizontal;
    for (size_t k = 0; k < panel->count; k++) {
        pad |= panel->series[k].markers;
        for (size_t i = 0; i < panel->series[k].count; i++) {
            const xy at = panel->series[k].points[i];
            const double value = horizontal ? at.x : at.y, across = horizontal ? at.y : at.x;
            if (series_point_shows(at, panel->x.logarithmic, panel->y.logarithmic) &&
                (!is_fixed(other) || (across >= other->low && across <= other->high))) {
                low = fmin(low, value);
                high = fmax(high, value);
            }
        }
    }
    if (is_fixed(axis) || low > high) {
        low = is_fixed(axis) ? axis->low : axis->logarithmic;
        high = is_fixed(axis) ? axis->high : axis->logarithmic ? 10 : 1;
        pad = false;
    }
    return padded(axis->logarithmic ? (scale){log10(low), log10(high), true}
                                    : (scale){low, high, false},
                  pad);
}

static bool same_legend(const chart_panel *a, const chart_panel *b)
{
    bool same = a->count == b->count;
    for (size_t k = 0; same && k < a->count; k++) {
        const chart_series *one = &a->series[k], *other = &b->series[k];
        same = one->colour == other->colour && one->pattern == other->pattern &&
               one->markers == other->markers &&
               (one->label != NULL && other->label != NULL ? strcmp(one->label, other->label) == 0
                                                           : one->label == other->label);
    }
    return same;
}

static double draw_legend(text *out, const chart_panel *panel, box area)
{
    legend_entry *entries = memory_new(panel->count, sizeof *entries);
    size_t count = 0;
    for (size_t k = 0; k < panel->count; k++)
        if (panel->series[k].label != NULL)
            entries[count++] =
                (legend_entry){panel->series[k].label, series_pen(&panel->series[k]), "line"};
    const double height = legend_draw(out, entries, count, area);
    free(entries);
    return height;
}

/* Returns the lowest y that it draws at. */
static double draw_panel(text *out, const chart_panel *panel, const axes *view, bool with_legend)
{
    const box frame = view->frame;
    if (panel->title != NULL)
        svg_text(out, "middle", (xy){frame.left + frame.width / 2, frame.top - 8}, panel->title,
                 frame.width);
    axes_draw_grid(out, view);
    for (size_t k = 0; k < panel->count; k++)
        series_draw(out, &panel->series[k], view);
    axes_draw_frame(out, view);
    const double bottom = frame.top + frame.height + AXES_BELOW - (view->x_label == NULL ? 16 : 0);
    return bottom +
           (with_legend ? draw_legend(out, panel, (box){frame.left, bottom, frame.width, 0}) : 0);
}

/* Every panel gets a frame of one size and the same room on its left, which is returned. */
static double fit_panels(axes *views, const chart *figure, size_t columns)
{
    const double width = columns == 1 ? 560 : columns == 2 ? 340 : 270;
    const double height = figure->count == 1 ? 340 : columns == 1 ? 200 : 250;
    double left = 0;
    for (size_t i = 0; i < figure->count; i++) {
        const chart_panel *panel = &figure->panels[i];
        views[i] = (axes){{0, 0, width, height},
                          fitted_scale(panel, true),
                          fitted_scale(panel, false),
                          panel->x.label,
                          panel->y.label};
        left = fmax(left, axes_left(&views[i]));
    }
    return left;
}

/* Returns the size of the figure. */
static xy draw_panels(text *out, const chart *figure, axes *views, size_t columns)
{
    const double left = fit_panels(views, figure, columns),
                 pitch = left + views->frame.width + AXES_RIGHT;
    bool one_legend = figure->count > 1, titled = false;
    for (size_t i = 0; i < figure->count; i++) {
        one_legend &= same_legend(&figure->panels[0], &figure->panels[i]);
        titled |= figure->panels[i].title != NULL;
    }
    double top = 0, bottom = figure->title != NULL ? SVG_TITLE_HEIGHT : 0;
    for (size_t i = 0; i < figure->count; i++) {
        if (i % columns == 0)
            top = bottom + SVG_MARGIN + (titled ? 18 : 0);
        views[i].frame.left = SVG_MARGIN + left + pitch * (double)(i % columns);
        views[i].frame.top = top;
        bottom = fmax(bottom, draw_panel(out, &figure->panels[i], &views[i], !one_legend));
    }
    const box span = {SVG_MARGIN + left, bottom, pitch * (double)columns - left - AXES_RIGHT, 0};
    if (one_legend)
        bottom += draw_legend(out, figure->panels, span);
    if (figure->title != NULL)
        svg_text(out, "title", (xy){span.left + span.width / 2, SVG_TITLE_HEIGHT - 2},
                 figure->title, span.width * 0.9);
    return (xy){span.left + span.width + AXES_RIGHT, bottom + SVG_MARGIN};
}

bool chart_svg(text *out, const chart *figure, fault *why)
{
    if (figure->count == 0)
        return FAIL(why, "there is nothing to plot");
    const size_t most = figure->columns > 0 ? figure->columns : MOST_SIDE_BY_SIDE;
    const char *title = figure->title != NULL ? figure->title : figure->panels->title;
    axes *views = memory_new(figure->count, sizeof *views);
    text body = {0};
    const xy size = draw_panels(&body, figure, views, figure->count < most ? figure->count : most);
    const bool ok = svg_document(out, &body, size, title != NULL ? title : "Chart", why);
    text_clear(&body);
    free(views);
    return ok;
}
