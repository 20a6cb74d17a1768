/* Reads back the SVG that stepsmith writes. */
#ifndef TESTS_DRAWING_H
#define TESTS_DRAWING_H

#include "figure/region_outline.h"
#include "figure/svg.h"

/* The straight lines of the first path whose classes start with these, in pixels. */
outline drawn_path(const char *svg, const char *classes);
box drawn_frame(const char *svg);

/* Requires tags that nest, and only ASCII with no stray '<' or '&'. */
void assert_well_formed(const char *svg);

#endif
