#include "figure/chart.h"

#include <stdlib.h>

#include "base/memory.h"

static char *optional_copy(const char *string)
{
    return string != NULL ? string_copy(string) : NULL;
}

static void panel_clear(chart_panel *panel)
{
    for (size_t i = 0; i < panel->count; i++) {
        free(panel->series[i].label);
        free(panel->series[i].points);
    }
    free(panel->series);
    free(panel->title);
    free(panel->x.label);
    free(panel->y.label);
}

void chart_clear(chart *figure)
{
    for (size_t i = 0; i < figure->count; i++)
        panel_clear(&figure->panels[i]);
    free(figure->panels);
    free(figure->title);
    *figure = (chart){0};
}

chart_panel *chart_add_panel(chart *figure, const char *title, const char *x_label,
                             const char *y_label)
{
    chart_panel *panel = APPEND(figure->panels, figure->count);
    panel->title = optional_copy(title);
    panel->x.label = optional_copy(x_label);
    panel->y.label = optional_copy(y_label);
    return panel;
}

chart_series *chart_add_series(chart_panel *panel, const char *label)
{
    chart_series *series = APPEND(panel->series, panel->count);
    series->label = optional_copy(label);
    series->colour = panel->count - 1;
    return series;
}

void chart_add_point(chart_series *series, double x, double y)
{
    *APPEND(series->points, series->count) = (xy){x, y};
}
