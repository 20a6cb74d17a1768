/* The stability regions of some methods, as an SVG document. */
#ifndef FIGURE_REGION_PLOT_H
#define FIGURE_REGION_PLOT_H

#include "figure/region_window.h"

enum { PLOT_MAX_METHODS = 24 };

typedef struct {
    region region;
    char *caption;  /* the name, and what is proved of its stability */
    char *degrees;  /* the angle as it is printed; NULL if no sector is stable */
    double radians; /* of a ray that is proved stable */
    xy touch; /* where the sector's upper edge meets the boundary; NAN if at no single point */
} plotted_method;

/* Starts as {0}. */
typedef struct {
    plotted_method *methods;
    size_t count;
    window bounds;
    char *unit; /* what z is, for the axis; NULL, or a string that region_plot_clear frees */
} region_plot;

/* Proves the method's angle and factors its polynomials, which is the slow part. The caption is the
 * name, and what is proved unless `is_bare`. */
void region_plot_add(region_plot *plot, const char *name, bool is_bare, const characteristic *phi);
void region_plot_clear(region_plot *plot);

/* `chosen` and `title` may be NULL. An empty title leaves it out. */
bool region_plot_svg(text *out, const region_plot *plot, const window *chosen, const char *title,
                     fault *why);

#endif
