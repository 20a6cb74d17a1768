#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "figure/svg.h"

/* Coordinates are written in hundredths of a pixel, and lines stray by at most TOLERANCE. */
static const double PER_PIXEL = 100, TOLERANCE = 0.04;

/* Simplifying is quadratic at worst, so it takes this many points at a time. */
enum { BATCH = 1024, POINTS_IN_A_ROW = 8 };

static xy rounded(xy at)
{
    return (xy){round(at.x * PER_PIXEL), round(at.y * PER_PIXEL)};
}

/* Adding zero turns -0 into 0. */
static void add_pair(text *path, const char *before, double x, double y)
{
    text_printf(path, "%s%.8g %.8g", before, x / PER_PIXEL + 0.0, y / PER_PIXEL + 0.0);
}

static void move_to(text *path, xy at)
{
    add_pair(path, path->length > 0 ? "\nM" : "M", rounded(at).x, rounded(at).y);
}

static double squared_distance(xy at, xy from, xy to)
{
    const xy along = {to.x - from.x, to.y - from.y}, off = {at.x - from.x, at.y - from.y};
    const double length = along.x * along.x + along.y * along.y;
    const double share =
        length > 0 ? fmin(fmax((off.x * along.x + off.y * along.y) / length, 0), 1) : 0;
    const xy gap = {off.x - share * along.x, off.y - share * along.y};
    return gap.x * gap.x + gap.y * gap.y;
}

/* Marks the points between two that the line needs: the method of Ramer, Douglas and Peucker. */
static void simplify(bool *needed, const xy *points, size_t first, size_t last)
{
    double worst = TOLERANCE * TOLERANCE;
    size_t farthest = first;
    for (size_t i = first + 1; i < last; i++) {
        const double distance = squared_distance(points[i], points[first], points[last]);
        if (distance > worst) {
            worst = distance;
            farthest = i;
        }
    }
    needed[last] = true;
    if (farthest > first) {
        simplify(needed, points, first, farthest);
        simplify(needed, points, farthest, last);
    }
}

void path_add_line(text *path, const xy *points, size_t count, bool closed)
{
    if (count == 0)
        return;
    bool *needed = memory_new(count, sizeof *needed);
    for (size_t first = 0; first + 1 < count; first += BATCH)
        simplify(needed, points, first, first + BATCH < count ? first + BATCH : count - 1);
    move_to(path, points[0]);
    xy last = rounded(points[0]);
    for (size_t i = 1, written = 0; i < count; i++) {
        if (!needed[i])
            continue;
        const xy next = rounded(points[i]);
        add_pair(path,
                 written == 0                     ? "l"
                 : written % POINTS_IN_A_ROW == 0 ? "\n"
                                                  : " ",
                 next.x - last.x, next.y - last.y);
        last = next;
        written++;
    }
    text_add(path, closed ? "z" : "");
    free(needed);
}

void path_add_segment(text *path, xy from, xy to)
{
    path_add_line(path, (xy[]){from, to}, 2, false);
}

void path_add_box(text *path, box area)
{
    move_to(path, (xy){area.left, area.top});
    text_printf(path, "h%gv%gh%gz", area.width, area.height, -area.width);
}

void path_add_mark(text *path, mark_shape shape, xy at, double radius)
{
    static const struct {
        size_t count;
        xy corners[4];
    } POLYGONS[MARK_COUNT] = {
        [MARK_SQUARE] = {4, {{-0.9, -0.9}, {0.9, -0.9}, {0.9, 0.9}, {-0.9, 0.9}}},
        [MARK_TRIANGLE] = {3, {{0, -1.3}, {1.15, 0.7}, {-1.15, 0.7}}},
        [MARK_DIAMOND] = {4, {{0, -1.25}, {1.25, 0}, {0, 1.25}, {-1.25, 0}}},
        [MARK_WEDGE] = {3, {{0, 1.3}, {1.15, -0.7}, {-1.15, -0.7}}},
    };
    xy corners[4] = {{0}};
    for (size_t i = 0; i < POLYGONS[shape].count; i++)
        corners[i] = (xy){at.x + radius * POLYGONS[shape].corners[i].x,
                          at.y + radius * POLYGONS[shape].corners[i].y};
    path_add_line(path, corners, POLYGONS[shape].count, true);
    if (shape == MARK_CIRCLE) {
        move_to(path, (xy){at.x - radius, at.y});
        for (int side = 1; side >= -1; side -= 2)
            text_printf(path, "a%g %g 0 0 0 %g 0", radius, radius, 2 * side * radius);
        text_add(path, "z");
    }
    for (int side = -1; shape == MARK_CROSS && side <= 1; side += 2)
        path_add_segment(path, (xy){at.x - radius, at.y - side * radius},
                         (xy){at.x + radius, at.y + side * radius});
}
