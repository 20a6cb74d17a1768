#include "figure/chart_series.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

/* In pixels. Of the points that fall in one column in turn, at most four are drawn. */
static const double COLUMN = 0.5, MARK_RADIUS = 3, DOT_RADIUS = 0.6, FAR_OFF = 1e12;

/* Marks, of which each square of a grid holds at most one. */
typedef struct {
    text path;
    box frame;
    double radius;
    size_t columns;
    bool *taken;
} scatter;

/* An unbroken stretch of the line. */
typedef struct {
    xy *points;
    size_t count;
} stretch;

pen series_pen(const chart_series *series)
{
    const mark_shape shape = (mark_shape)(MARK_CIRCLE + series->colour % (MARK_COUNT - 1));
    return (pen){series->colour, series->pattern, series->markers ? shape : MARK_NONE, 0};
}

bool series_point_shows(xy value, bool log_x, bool log_y)
{
    return isfinite(value.x) && isfinite(value.y) && (!log_x || value.x > 0) &&
           (!log_y || value.y > 0);
}

static scatter scatter_new(box frame, double radius)
{
    const size_t columns = (size_t)(frame.width / radius) + 2;
    return (scatter){.frame = frame,
                     .radius = radius,
                     .columns = columns,
                     .taken =
                         memory_new(columns * ((size_t)(frame.height / radius) + 2), sizeof(bool))};
}

static void scatter_add(scatter *marks, mark_shape shape, xy at)
{
    const double x = at.x - marks->frame.left, y = at.y - marks->frame.top, slack = 0.01;
    if (x < -slack || x > marks->frame.width + slack || y < -slack ||
        y > marks->frame.height + slack)
        return;
    bool *taken = &marks->taken[(size_t)(fabs(y) / marks->radius) * marks->columns +
                                (size_t)(fabs(x) / marks->radius)];
    if (!*taken)
        path_add_mark(&marks->path, shape, at, marks->radius);
    *taken = true;
}

/* Keeps the first, lowest, highest and last point of each visit to a column, in their order. */
static size_t thin(xy *points, size_t count)
{
    size_t kept = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        const double column = floor(points[first].x / COLUMN);
        size_t low = first, high = first;
        for (end = first; end < count && floor(points[end].x / COLUMN) == column; end++) {
            low = points[end].y < points[low].y ? end : low;
            high = points[end].y > points[high].y ? end : high;
        }
        for (size_t i = first; i < end; i++)
            if (i == first || i == low || i == high || i + 1 == end)
                points[kept++] = points[i];
    }
    return kept;
}

/* A stretch too short to see becomes a dot. */
static void stretch_end(stretch *line, text *path, scatter *dots)
{
    const size_t count = thin(line->points, line->count);
    double reach = 0;
    for (size_t i = 1; i < count; i++)
        reach = fmax(reach, hypot(line->points[i].x - line->points[0].x,
                                  line->points[i].y - line->points[0].y));
    if (reach > DOT_RADIUS)
        path_add_line(path, line->points, count, false);
    else if (count > 0)
        scatter_add(dots, MARK_CIRCLE, line->points[0]);
    line->count = 0;
}

/* Narrows the shares of a segment, from start to start + step, that lie between low and high. */
static void clip_shares(double shares[2], double start, double step, double low, double high)
{
    if (step != 0) {
        shares[0] = fmax(shares[0], ((step > 0 ? low : high) - start) / step);
        shares[1] = fmin(shares[1], ((step > 0 ? high : low) - start) / step);
    } else if (start < low || start > high) {
        shares[1] = -1;
    }
}

/* Adds the part of a segment that is inside the frame. True if its end is. */
static bool stretch_extend(stretch *line, box frame, xy from, xy to)
{
    const double slack = 0.01;
    const xy step = {to.x - from.x, to.y - from.y};
    double shares[2] = {0, 1};
    clip_shares(shares, from.x, step.x, frame.left - slack, frame.left + frame.width + slack);
    clip_shares(shares, from.y, step.y, frame.top - slack, frame.top + frame.height + slack);
    for (int end = line->count > 0; end < 2 && shares[0] <= shares[1]; end++)
        line->points[line->count++] =
            (xy){from.x + shares[end] * step.x, from.y + shares[end] * step.y};
    return shares[0] <= shares[1] && shares[1] == 1;
}

void series_draw(text *out, const chart_series *series, const axes *view)
{
    const pen style = series_pen(series);
    scatter marks = scatter_new(view->frame, MARK_RADIUS),
            dots = scatter_new(view->frame, DOT_RADIUS);
    stretch line = {memory_new(series->count + 1, sizeof(xy)), 0};
    text path = {0};
    xy last = {NAN, NAN};
    for (size_t i = 0; i < series->count; i++) {
        xy at = {NAN, NAN};
        if (series_point_shows(series->points[i], view->x.logarithmic, view->y.logarithmic)) {
            at = axes_place(view, series->points[i]);
            at = (xy){fmax(fmin(at.x, FAR_OFF), -FAR_OFF), fmax(fmin(at.y, FAR_OFF), -FAR_OFF)};
            scatter_add(&marks, style.mark, at);
        }
        if (isnan(at.x) || style.pattern == LINE_NONE ||
            !stretch_extend(&line, view->frame, isnan(last.x) ? at : last, at))
            stretch_end(&line, &path, &dots);
        last = at;
    }
    stretch_end(&line, &path, &dots);
    svg_stroke(out, "line", style, &path);
    svg_marks(out, style, &dots.path);
    svg_marks(out, style, &marks.path);
    free(line.points);
    free(dots.taken);
    free(marks.taken);
}
