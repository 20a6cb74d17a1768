/* The parts of a stability plot. They overrun the frame a little, so the caller clips them. */
#ifndef FIGURE_REGION_LAYERS_H
#define FIGURE_REGION_LAYERS_H

#include "figure/axes.h"
#include "figure/region.h"

/* The real and imaginary axes. */
void layer_origin(text *out, const axes *view);
void layer_region(text *out, const region *r, const axes *view, pen style);
void layer_sector(text *out, double radians, const axes *view, pen style);

/* An arc and a label inside the sector, clear of poles and zeros, if there is room. */
void layer_angle(text *out, double radians, const char *degrees, const region *r, const axes *view);

/* Returns how many are inside the frame. */
size_t layer_roots(text *out, const factored *roots, const axes *view, pen style);

/* Boxes each unstable island that is too small to see, and returns their number. It adds the poles
 * on the left that are outside the frame to `unseen`. */
size_t layer_small_islands(text *out, size_t *unseen, const region *r, const axes *view, pen style);

/* Marks a point and its mirror image. Returns how many are inside the frame. */
size_t layer_touch(text *out, xy touch, const axes *view, pen style);

#endif
