/* The boundary of a stability region, as closed loops. */
#ifndef FIGURE_REGION_OUTLINE_H
#define FIGURE_REGION_OUTLINE_H

#include "figure/region.h"

/* A rectangle of the complex plane. */
typedef struct {
    xy low, high;
} window;

typedef struct {
    xy *points;
    size_t count;
} loop;

/* A point of the window is stable if an odd number of the loops go round it. */
typedef struct {
    loop *loops;
    size_t count;
} outline;

/* Searches a grid of at least this many cells each way, and places each crossing by bisection.
 * Where the region leaves the window, its loops close at the window's edge. */
void outline_init(outline *edge, const region *r, window view, xy cells);
void outline_clear(outline *edge);

#endif
