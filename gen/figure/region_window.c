#include "figure/region_window.h"

#include <math.h>

#include "base/decimal.h"

enum { SPOKES = 128, RINGS_PER_OCTAVE = 4, OCTAVES = 44, SEARCH_CELLS = 160 };

/* A pole or zero this many times farther out than all before it is left out: rounding the entries
 * of a table makes such ones. */
static const double OUTLYING = 30;

static const double MARGIN = 0.09, MOST_ZOOM = 1e6, LARGEST = 1e50;

/* The least modulus of a pole or zero that is above `floor`. */
static double next_modulus(const region *r, double floor)
{
    double least = INFINITY;
    for (size_t i = 0; i < r->poles.count + r->zeros.count; i++) {
        const xy root = i < r->poles.count ? r->poles.roots[i] : r->zeros.roots[i - r->poles.count];
        const double modulus = hypot(root.x, root.y);
        least = modulus > floor ? fmin(least, modulus) : least;
    }
    return least;
}

/* 0 if there is no pole or zero to go by. */
static double reach_of_roots(const region *r)
{
    double reach = 0, next = next_modulus(r, 0);
    while (isfinite(next) && (reach == 0 || next <= OUTLYING * reach)) {
        reach = next;
        next = next_modulus(r, reach);
    }
    return reach;
}

static bool ring_is(const region *r, double radius, bool stable)
{
    for (int spoke = 0; spoke <= SPOKES; spoke++) {
        const double angle = M_PI * spoke / SPOKES;
        if (region_contains(r, (xy){radius * cos(angle), radius * sin(angle)}) != stable)
            return false;
    }
    return true;
}

/* A radius that holds the boundary, or 0 if that is endless or there is none. */
static double reach_of_boundary(const region *r, double unit)
{
    /* The boundary of a multistep method can lie very far beyond its poles. */
    const double farthest = unit * (r->degree == 1 ? 1e3 : 1e6);
    const bool stable_afar = region_contains(r, (xy){farthest, 0});
    for (int ring = 0; ring < OCTAVES * RINGS_PER_OCTAVE; ring++) {
        const double radius = farthest * exp2(-(double)ring / RINGS_PER_OCTAVE);
        if (!ring_is(r, radius, stable_afar))
            return ring == 0 ? 0 : radius;
    }
    return 0;
}

/* The mirror image comes too. */
static void include_points(window *bounds, const xy *points, size_t count, double reach)
{
    for (size_t i = 0; i < count; i++) {
        if (fabs(points[i].x) > reach || fabs(points[i].y) > reach)
            continue;
        bounds->low =
            (xy){fmin(bounds->low.x, points[i].x), fmin(bounds->low.y, -fabs(points[i].y))};
        bounds->high = (xy){fmax(bounds->high.x, points[i].x), -bounds->low.y};
    }
}

void window_include(window *bounds, const region *r, xy touch)
{
    const double roots = reach_of_roots(r), unit = roots > 0 ? roots : 1;
    const double boundary = reach_of_boundary(r, unit), reach = 1.5 * fmax(roots, boundary);
    if (!isnan(touch.x))
        include_points(bounds, &touch, 1, OUTLYING * fmax(unit, boundary));
    if (boundary == 0) {
        include_points(bounds, (xy[]){{-1.2 * unit, 1.2 * unit}, {1.2 * unit, 0}}, 2, INFINITY);
        return;
    }
    outline edge;
    outline_init(&edge, r, (window){{-reach, -reach}, {reach, reach}},
                 (xy){SEARCH_CELLS, SEARCH_CELLS});
    for (size_t i = 0; i < edge.count; i++)
        include_points(bounds, edge.loops[i].points, edge.loops[i].count, 0.95 * reach);
    include_points(bounds, r->poles.roots, r->poles.count, reach);
    include_points(bounds, r->zeros.roots, r->zeros.count, reach);
    outline_clear(&edge);
}

window window_framed(window bounds, bool has_sector)
{
    double left = bounds.low.x, right = bounds.high.x, top = bounds.high.y;
    if (!has_sector && top > 0 && right - left > 1.3 * WINDOW_LONGEST * 2 * top) {
        const double margin = (right - left) * MARGIN / 3;
        return (window){{left - margin, -1.25 * top}, {right + margin, 1.25 * top}};
    }
    const double margin = MARGIN * fmax(right - left, 2 * top);
    top = fmax(top + margin, (right - left) / 4);
    left = fmin(left - margin, has_sector ? -fmax(0.9 * top, right / 3) : 0);
    right += margin;
    const double spare = fmax(2 * top - (right - left), 0) / 2;
    return (window){{left - spare, -top}, {right + spare, top}};
}

bool window_parse(window *view, const char *typed, fault *why)
{
    double *const edges[] = {&view->low.x, &view->high.x, &view->low.y, &view->high.y};
    string_list words = {0};
    fmpq_t value;
    fmpq_init(value);
    string_list_split(&words, typed, ",");
    bool ok = words.count == 4 || FAIL(why, "expected LEFT,RIGHT,BOTTOM,TOP, as in -6,2,-4,4");
    for (size_t i = 0; ok && i < words.count; i++) {
        ok = rational_parse(value, words.items[i], why);
        *edges[i] = ok ? rational_to_double(value) : 0;
    }
    if (ok && !(view->low.x < view->high.x && view->low.y < view->high.y))
        ok = FAIL(why, "LEFT must be below RIGHT and BOTTOM below TOP, as in -6,2,-4,4");
    if (!ok)
        fault_prefix(why, "--window");
    fmpq_clear(value);
    string_list_clear(&words);
    return ok;
}

static double farthest_edge(window view)
{
    return fmax(fmax(fabs(view.low.x), fabs(view.high.x)),
                fmax(fabs(view.low.y), fabs(view.high.y)));
}

bool window_check(window view, window natural, fault *why)
{
    const double size = farthest_edge(natural), reach = farthest_edge(view);
    if (!(size > 1 / LARGEST && size < LARGEST))
        return FAIL(why, "the stability region's size is outside the limits of %g to %g",
                    1 / LARGEST, LARGEST);
    if (reach > MOST_ZOOM * size)
        return FAIL(why, "--window reaches too far: the limit here is %.3g from the origin",
                    MOST_ZOOM * size);
    const double least = fmax(reach, size) / MOST_ZOOM;
    return fmin(view.high.x - view.low.x, view.high.y - view.low.y) >= least ||
           FAIL(why,
                "--window is too narrow to draw accurately: the limit here is about %.2g each way",
                least);
}
