#include "figure/region_layers.h"

#include <math.h>
#include <stdlib.h>

#include "figure/region_outline.h"

/* In pixels. Outlines close this far outside the frame, where the closing does not show. */
static const double OVERRUN = 5, CELL = 0.75, ARC_RADIUS = 44;
static const double SMALL_ISLAND = 4, ISLAND_MARK = 7, TOUCH_MARK = 3.5;

enum { MOST_CORNERS = 8, ARC_POINTS = 65, LABEL_ATTEMPTS = 20, SHORE_POINTS = 32 };

static window overrun_window(const axes *view)
{
    const xy extra = {(view->x.high - view->x.low) * OVERRUN / view->frame.width,
                      (view->y.high - view->y.low) * OVERRUN / view->frame.height};
    return (window){{view->x.low - extra.x, view->y.low - extra.y},
                    {view->x.high + extra.x, view->y.high + extra.y}};
}

static bool is_inside(box frame, xy at)
{
    return at.x >= frame.left && at.x <= frame.left + frame.width && at.y >= frame.top &&
           at.y <= frame.top + frame.height;
}

/* Turns the points into pixels on the way. */
static void add_polygon(text *path, xy *points, size_t count, const axes *view)
{
    for (size_t i = 0; i < count; i++)
        points[i] = axes_place(view, points[i]);
    path_add_line(path, points, count, true);
}

void layer_origin(text *out, const axes *view)
{
    text path = {0};
    if (view->x.low < 0 && view->x.high > 0)
        path_add_segment(&path, axes_place(view, (xy){0, view->y.low}),
                         axes_place(view, (xy){0, view->y.high}));
    if (view->y.low < 0 && view->y.high > 0)
        path_add_segment(&path, axes_place(view, (xy){view->x.low, 0}),
                         axes_place(view, (xy){view->x.high, 0}));
    svg_path(out, "origin", &path);
}

void layer_region(text *out, const region *r, const axes *view, pen style)
{
    outline edge;
    text path = {0};
    outline_init(&edge, r, overrun_window(view),
                 (xy){view->frame.width / CELL, view->frame.height / CELL});
    for (size_t i = 0; i < edge.count; i++)
        add_polygon(&path, edge.loops[i].points, edge.loops[i].count, view);
    /* A heavy line would fill in a row of narrow lobes. */
    svg_stroke(out, r->zeros.count > 40 && r->poles.count == 0 ? "region thin" : "region line",
               style, &path);
    outline_clear(&edge);
}

/* Cuts a convex polygon down to its points p with normal . p <= 0, and returns its new size. */
static size_t cut(xy corners[MOST_CORNERS], size_t count, xy normal)
{
    xy kept[2 * MOST_CORNERS];
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        const xy a = corners[i], b = corners[(i + 1) % count];
        const double at_a = normal.x * a.x + normal.y * a.y, at_b = normal.x * b.x + normal.y * b.y;
        if (at_a <= 0)
            kept[size++] = a;
        if ((at_a < 0 && at_b > 0) || (at_a > 0 && at_b < 0))
            kept[size++] = (xy){a.x + (b.x - a.x) * at_a / (at_a - at_b),
                                a.y + (b.y - a.y) * at_a / (at_a - at_b)};
    }
    size = size < MOST_CORNERS ? size : MOST_CORNERS;
    for (size_t i = 0; i < size; i++)
        corners[i] = kept[i];
    return size;
}

void layer_sector(text *out, double radians, const axes *view, pen style)
{
    const window all = overrun_window(view);
    xy corners[MOST_CORNERS] = {
        all.low, {all.high.x, all.low.y}, all.high, {all.low.x, all.high.y}};
    size_t count = cut(corners, 4, (xy){1, 0});
    count = cut(corners, count, (xy){sin(radians), cos(radians)});
    count = cut(corners, count, (xy){sin(radians), -cos(radians)});
    text path = {0};
    add_polygon(&path, corners, count, view);
    svg_stroke(out, "sector thin", style, &path);
}

static bool holds_root(box area, const factored *roots, const axes *view)
{
    for (size_t i = 0; i < roots->count; i++)
        if (is_inside(area, axes_place(view, roots->roots[i])))
            return true;
    return false;
}

static void draw_arc(text *out, xy apex, double radius, double radians)
{
    xy arc[ARC_POINTS];
    text path = {0};
    for (int i = 0; i < ARC_POINTS; i++) {
        const double angle = radians * i / (ARC_POINTS - 1);
        arc[i] = (xy){apex.x - radius * cos(angle), apex.y - radius * sin(angle)};
    }
    path_add_line(&path, arc, ARC_POINTS, false);
    svg_path(out, "frame", &path);
}

void layer_angle(text *out, double radians, const char *degrees, const region *r, const axes *view)
{
    const xy apex = axes_place(view, (xy){0, 0});
    const double stretch = view->frame.height / (view->y.high - view->y.low) *
                           (view->x.high - view->x.low) / view->frame.width;
    const double drawn = atan2(stretch * sin(radians), cos(radians));
    char *label = string_printf("%s°", degrees);
    const double width = svg_text_width(label), base = apex.y - (drawn > 0.8 ? 20 : 5);
    /* In a narrow sector the label starts farther out, where it fits under the edge. */
    const double nearest = fmax(ARC_RADIUS, fmin(20 / tan(drawn), 2.5 * ARC_RADIUS));
    for (int attempt = 0; attempt < LABEL_ATTEMPTS && is_inside(view->frame, apex); attempt++) {
        const double radius = nearest + 8 * attempt;
        const box taken = {apex.x - radius - width - 8, base - SVG_FONT_SIZE - 2, width + 10,
                           SVG_FONT_SIZE + 6};
        if (is_inside(view->frame, (xy){taken.left, taken.top}) &&
            !holds_root(taken, &r->poles, view) && !holds_root(taken, &r->zeros, view)) {
            draw_arc(out, apex, radius, drawn);
            svg_text(out, "end", (xy){apex.x - radius - 3, base}, label, INFINITY);
            break;
        }
    }
    free(label);
}

size_t layer_roots(text *out, const factored *roots, const axes *view, pen style)
{
    text path = {0};
    size_t shown = 0;
    const double radius = roots->count > 40 ? 1.5 : roots->count > 16 ? 2.5 : 3.5;
    for (size_t i = 0; i < roots->count; i++) {
        const xy at = axes_place(view, roots->roots[i]);
        if (is_inside(view->frame, at)) {
            path_add_mark(&path, style.mark, at, radius);
            shown++;
        }
    }
    svg_stroke(out, radius < 3 ? "thin" : "mark",
               (pen){.colour = style.colour, .pattern = LINE_SOLID}, &path);
    return shown;
}

/* Whether a small ring round the point is stable all the way. */
static bool is_ringed(const region *r, xy centre, const axes *view)
{
    const xy radius = {SMALL_ISLAND * (view->x.high - view->x.low) / view->frame.width,
                       SMALL_ISLAND * (view->y.high - view->y.low) / view->frame.height};
    for (int i = 0; i < SHORE_POINTS; i++) {
        const double angle = 2 * M_PI * i / SHORE_POINTS;
        if (!region_contains(
                r, (xy){centre.x + radius.x * cos(angle), centre.y + radius.y * sin(angle)}))
            return false;
    }
    return true;
}

/* By the maximum principle, every unstable island holds a pole. */
size_t layer_small_islands(text *out, size_t *unseen, const region *r, const axes *view, pen style)
{
    text path = {0};
    size_t marked = 0;
    for (size_t i = 0; i < r->poles.count; i++) {
        const xy *pole = r->poles.roots + i;
        const xy at = axes_place(view, *pole);
        if (!is_inside(view->frame, at)) {
            *unseen += pole->x < 0;
        } else if (is_ringed(r, *pole, view)) {
            path_add_mark(&path, style.mark, at, ISLAND_MARK);
            marked++;
        }
    }
    svg_stroke(out, "island mark", (pen){.colour = style.colour, .pattern = LINE_SOLID}, &path);
    return marked;
}

size_t layer_touch(text *out, xy touch, const axes *view, pen style)
{
    text path = {0};
    size_t shown = 0;
    for (int side = 1; side >= -1; side -= 2) {
        const xy at = axes_place(view, (xy){touch.x, side * touch.y});
        if (is_inside(view->frame, at)) {
            path_add_mark(&path, style.mark, at, TOUCH_MARK);
            shown++;
        }
    }
    svg_stroke(out, "touch mark", (pen){.colour = style.colour, .pattern = LINE_SOLID}, &path);
    return shown;
}
