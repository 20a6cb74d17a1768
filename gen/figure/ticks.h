/* Where an axis is marked, and what the marks say. */
#ifndef FIGURE_TICKS_H
#define FIGURE_TICKS_H

#include <stdbool.h>
#include <stddef.h>

enum { TICKS_MAX = 256 };

/* On a logarithmic scale, `low` and `high` are decimal logarithms. */
typedef struct {
    double low, high;
    bool logarithmic;
} scale;

typedef struct {
    double share;    /* of the way from low to high */
    char markup[96]; /* empty for a minor tick */
    double width;
} tick;

typedef struct {
    tick items[TICKS_MAX];
    size_t count;
    double widest;
} tick_list;

/* 0 at the scale's low end, and 1 at its high end. */
double scale_share(scale range, double value);

/* Round values whose labels do not touch, along an axis of that many pixels. */
void ticks_choose(tick_list *ticks, scale range, double length, bool horizontal);

#endif
