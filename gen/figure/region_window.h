/* Which part of the plane a stability plot shows. */
#ifndef FIGURE_REGION_WINDOW_H
#define FIGURE_REGION_WINDOW_H

#include "figure/region_outline.h"

/* A window longer than this, for its height, is drawn with its imaginary axis stretched. */
enum { WINDOW_LONGEST = 4 };

/* Widens `bounds`, which starts as {0}, to hold the region's boundary, poles and zeros. Of an
 * endless boundary it holds the part near those. It holds `touch` too, unless that is far out. */
void window_include(window *bounds, const region *r, xy touch);

/* The bounds with margins and a pleasant shape, and with room on the left for a sector. */
window window_framed(window bounds, bool has_sector);

/* Reads "LEFT,RIGHT,BOTTOM,TOP". */
bool window_parse(window *view, const char *typed, fault *why);

/* Refuses a view that double precision cannot resolve, given the one that would be chosen. */
bool window_check(window view, window natural, fault *why);

#endif
