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
} plotted_method;

/* Starts as {0}. */
typedef struct {
    plotted_method *methods;
    size_t count;
    window bounds;
} region_plot;

/* Proves the method's angle and factors its polynomials, which is the slow part. */
void region_plot_add(region_plot *plot, const char *name, const characteristic *phi);
void region_plot_clear(region_plot *plot);

/* `chosen` and `title` may be NULL. An empty title leaves it out. */
bool region_plot_svg(text *out, const region_plot *plot, const window *chosen, const char *title,
                     fault *why);

#endif
