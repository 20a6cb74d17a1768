/* Draws one series of a chart. */
#ifndef FIGURE_CHART_SERIES_H
#define FIGURE_CHART_SERIES_H

#include "figure/axes.h"

pen series_pen(const chart_series *series);

/* Whether the point has a place on these scales, inside the frame or not. */
bool series_point_shows(xy value, bool log_x, bool log_y);

void series_draw(text *out, const chart_series *series, const axes *view);

#endif
