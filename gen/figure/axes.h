/* The frame, ticks, labels and legend that every figure has. */
#ifndef FIGURE_AXES_H
#define FIGURE_AXES_H

#include "figure/svg.h"
#include "figure/ticks.h"

/* The room that ticks and labels take below the frame, and to its right. */
enum { AXES_BELOW = 44, AXES_RIGHT = 24 };

typedef struct {
    box frame;
    scale x, y;
    const char *x_label, *y_label; /* may be NULL */
} axes;

/* The room that they take to its left. The frame needs only its height. */
double axes_left(const axes *view);

xy axes_place(const axes *view, xy value);

/* The grid goes under what is plotted, and the frame over it. */
void axes_draw_grid(text *out, const axes *view);
void axes_draw_frame(text *out, const axes *view);

typedef struct {
    const char *label;
    pen style;
    const char *classes; /* of its line */
} legend_entry;

/* Sets the entries out in columns across the top of the area, and returns the height taken. */
double legend_draw(text *out, const legend_entry *entries, size_t count, box area);

#endif
