/* Marching squares. Every island of a stability function holds a pole or a zero, so with grid
 * lines through those, none is missed however small it is. */
#include "figure/region_outline.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

enum { BISECTIONS = 12, LEAST_CELLS_BETWEEN_SEEDS = 4 };

/* A node's low four bits say in which directions the boundary beside it has been traced. */
enum { STABLE = 16 };

typedef struct {
    double *at;
    size_t count;
} lines;

typedef struct {
    const region *region;
    lines x, y;
    unsigned char *nodes;
} grid;

typedef struct {
    size_t column, row;
} grid_node;

static int ascending(const void *a, const void *b)
{
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

static void add_seeds(lines *seeds, const factored *f, bool horizontal)
{
    for (size_t i = 0; i < f->count; i++)
        *APPEND(seeds->at, seeds->count) = horizontal ? f->roots[i].x : f->roots[i].y;
}

static void add_peaks(lines *seeds, const region *r)
{
    lines real = {0};
    for (size_t i = 0; i < r->zeros.count; i++)
        if (r->zeros.roots[i].y == 0 && isfinite(r->zeros.roots[i].x))
            *APPEND(real.at, real.count) = r->zeros.roots[i].x;
    if (real.count > 1)
        qsort(real.at, real.count, sizeof *real.at, ascending);
    for (size_t i = 1; i < real.count; i++)
        *APPEND(seeds->at, seeds->count) = region_peak(r, real.at[i - 1], real.at[i]);
    free(real.at);
}

static lines lines_new(const region *r, double low, double high, double cells, bool horizontal)
{
    lines seeds = {0}, all = {0};
    *APPEND(seeds.at, seeds.count) = 0;
    *APPEND(seeds.at, seeds.count) = high;
    add_seeds(&seeds, &r->poles, horizontal);
    add_seeds(&seeds, &r->zeros, horizontal);
    if (horizontal)
        add_peaks(&seeds, r);
    qsort(seeds.at, seeds.count, sizeof *seeds.at, ascending);
    double from = low;
    for (size_t i = 0; i < seeds.count && seeds.at[i] <= high; i++) {
        const double gap = seeds.at[i] - from;
        if (gap <= 0)
            continue;
        const int parts = (int)fmax(ceil(gap / (high - low) * cells), LEAST_CELLS_BETWEEN_SEEDS);
        for (int part = 0; part < parts; part++)
            *APPEND(all.at, all.count) = from + gap * part / parts;
        from = seeds.at[i];
    }
    *APPEND(all.at, all.count) = high;
    free(seeds.at);
    return all;
}

static unsigned char *state_of(const grid *g, grid_node at)
{
    return &g->nodes[at.row * g->x.count + at.column];
}

static bool is_stable(const grid *g, grid_node at)
{
    return (*state_of(g, at) & STABLE) != 0;
}

static xy place_of(const grid *g, grid_node at)
{
    return (xy){g->x.at[at.column], g->y.at[at.row]};
}

/* Directions count quarter turns from the east. */
static grid_node neighbour(grid_node at, unsigned direction)
{
    return (grid_node){at.column + (direction == 0) - (direction == 2),
                       at.row + (direction == 1) - (direction == 3)};
}

static xy midway(xy a, xy b)
{
    return (xy){(a.x + b.x) / 2, (a.y + b.y) / 2};
}

static xy crossing(const region *r, xy inside, xy outside)
{
    for (int step = 0; step < BISECTIONS; step++) {
        const xy middle = midway(inside, outside);
        *(region_contains(r, middle) ? &inside : &outside) = middle;
    }
    return midway(inside, outside);
}

/* Follows the boundary from between a stable node and its unstable neighbour, until it closes. */
static void trace(loop *path, const grid *g, grid_node at, unsigned outwards)
{
    while ((*state_of(g, at) & 1U << outwards) == 0) {
        *state_of(g, at) |= (unsigned char)(1U << outwards);
        *APPEND(path->points, path->count) =
            crossing(g->region, place_of(g, at), place_of(g, neighbour(at, outwards)));
        const unsigned onwards = (outwards + 1) % 4;
        const grid_node ahead = neighbour(at, onwards), across = neighbour(ahead, outwards);
        if (is_stable(g, across) &&
            (is_stable(g, ahead) ||
             region_contains(g->region, midway(place_of(g, at), place_of(g, across))))) {
            at = across;
            outwards = (outwards + 3) % 4;
        } else if (is_stable(g, ahead)) {
            at = ahead;
        } else {
            outwards = onwards;
        }
    }
}

void outline_init(outline *edge, const region *r, window view, xy cells)
{
    grid g = {r, lines_new(r, view.low.x, view.high.x, cells.x, true),
              lines_new(r, view.low.y, view.high.y, cells.y, false), NULL};
    g.nodes = memory_new(g.x.count * g.y.count, 1);
    /* The outermost nodes count as unstable, so that every loop closes. */
    for (grid_node at = {1, 1}; at.row + 1 < g.y.count; at.row++)
        for (at.column = 1; at.column + 1 < g.x.count; at.column++)
            *state_of(&g, at) = region_contains(r, place_of(&g, at)) ? STABLE : 0;
    *edge = (outline){0};
    /* Each loop passes to the east of some stable node. */
    for (grid_node at = {1, 1}; at.row + 1 < g.y.count; at.row++)
        for (at.column = 1; at.column + 1 < g.x.count; at.column++)
            if (is_stable(&g, at) && (*state_of(&g, at) & 1) == 0 &&
                !is_stable(&g, neighbour(at, 0)))
                trace(APPEND(edge->loops, edge->count), &g, at, 0);
    free(g.nodes);
    free(g.y.at);
    free(g.x.at);
}

void outline_clear(outline *edge)
{
    for (size_t i = 0; i < edge->count; i++)
        free(edge->loops[i].points);
    free(edge->loops);
    *edge = (outline){0};
}
