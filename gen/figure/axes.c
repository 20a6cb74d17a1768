#include "figure/axes.h"

#include <math.h>
#include <stdlib.h>

enum { TICK_LENGTH = 5, LABEL_HEIGHT = 22 };
enum { LEGEND_MAX = 30, LEGEND_ROW = 19, SAMPLE_WIDTH = 34, SAMPLE_GAP = 7, COLUMN_GAP = 14 };

double axes_left(const axes *view)
{
    tick_list ticks;
    ticks_choose(&ticks, view->y, view->frame.height, false);
    return ceil(ticks.widest) + 2 * TICK_LENGTH + (view->y_label != NULL ? LABEL_HEIGHT : 0);
}

static xy place_of_shares(box frame, double across, double up)
{
    return (xy){frame.left + across * frame.width, frame.top + (1 - up) * frame.height};
}

xy axes_place(const axes *view, xy value)
{
    return place_of_shares(view->frame, scale_share(view->x, value.x),
                           scale_share(view->y, value.y));
}

void axes_draw_grid(text *out, const axes *view)
{
    const box frame = view->frame;
    text path = {0};
    tick_list ticks;
    ticks_choose(&ticks, view->x, frame.width, true);
    for (const tick *next = ticks.items; next < ticks.items + ticks.count; next++)
        if (next->markup[0] != '\0')
            path_add_segment(&path, place_of_shares(frame, next->share, 0),
                             place_of_shares(frame, next->share, 1));
    ticks_choose(&ticks, view->y, frame.height, false);
    for (const tick *next = ticks.items; next < ticks.items + ticks.count; next++)
        if (next->markup[0] != '\0')
            path_add_segment(&path, place_of_shares(frame, 0, next->share),
                             place_of_shares(frame, 1, next->share));
    svg_path(out, "grid", &path);
}

static void draw_ticks(text *out, text *path, const axes *view, bool horizontal)
{
    const box frame = view->frame;
    tick_list ticks;
    ticks_choose(&ticks, horizontal ? view->x : view->y, horizontal ? frame.width : frame.height,
                 horizontal);
    for (const tick *next = ticks.items; next < ticks.items + ticks.count; next++) {
        const double length = next->markup[0] != '\0' ? TICK_LENGTH : TICK_LENGTH / 2.0;
        const xy at =
            place_of_shares(frame, horizontal ? next->share : 0, horizontal ? 0 : next->share);
        path_add_segment(path, at,
                         horizontal ? (xy){at.x, at.y + length} : (xy){at.x - length, at.y});
        if (next->markup[0] == '\0')
            continue;
        const double rightmost = frame.left + frame.width + AXES_RIGHT - next->width / 2;
        if (horizontal)
            svg_markup(out, "middle", (xy){fmin(at.x, rightmost), at.y + 20}, next->markup);
        else
            svg_markup(out, "end", (xy){at.x - TICK_LENGTH - 3, at.y + 4.5}, next->markup);
    }
}

void axes_draw_frame(text *out, const axes *view)
{
    const box frame = view->frame;
    const xy centre = place_of_shares(frame, 0.5, 0.5);
    text path = {0};
    path_add_box(&path, frame);
    draw_ticks(out, &path, view, true);
    draw_ticks(out, &path, view, false);
    svg_path(out, "frame", &path);
    if (view->x_label != NULL)
        svg_text(out, "middle", (xy){centre.x, frame.top + frame.height + AXES_BELOW - 5},
                 view->x_label, frame.width);
    if (view->y_label != NULL)
        svg_upright_text(out, (xy){frame.left - axes_left(view) + SVG_FONT_SIZE, centre.y},
                         view->y_label, frame.height);
}

static void draw_entry(text *out, const legend_entry *entry, xy at, double room)
{
    text path = {0};
    if (entry->style.shade > 0) {
        path_add_box(&path, (box){at.x, at.y - 6, SAMPLE_WIDTH, 12});
        svg_stroke(out, "area", entry->style, &path);
    }
    if (entry->style.pattern != LINE_NONE) {
        path_add_segment(&path, at, (xy){at.x + SAMPLE_WIDTH, at.y});
        svg_stroke(out, entry->classes,
                   (pen){.colour = entry->style.colour, .pattern = entry->style.pattern}, &path);
    }
    path_add_mark(&path, entry->style.mark, (xy){at.x + SAMPLE_WIDTH / 2.0, at.y}, 3.5);
    svg_marks(out, entry->style, &path);
    svg_text(out, "start", (xy){at.x + SAMPLE_WIDTH + SAMPLE_GAP, at.y + 4.5}, entry->label,
             room - SAMPLE_WIDTH - SAMPLE_GAP);
}

static double entry_width(const legend_entry *entry)
{
    return SAMPLE_WIDTH + SAMPLE_GAP + svg_text_width(entry->label) + COLUMN_GAP;
}

double legend_draw(text *out, const legend_entry *entries, size_t count, box area)
{
    const size_t shown = count < LEGEND_MAX ? count : LEGEND_MAX;
    double widest = 0, total = 0;
    for (size_t i = 0; i < shown; i++) {
        widest = fmax(widest, entry_width(&entries[i]));
        total += entry_width(&entries[i]);
    }
    /* Entries that fit on one row need not line up in columns. */
    const bool one_row = total <= area.width + COLUMN_GAP;
    xy at = {0, 0};
    for (size_t i = 0; i < shown; i++) {
        const double width = one_row ? entry_width(&entries[i]) : widest;
        if (i == 0 || (!one_row && at.x + width > area.width + COLUMN_GAP))
            at = (xy){0, at.y + LEGEND_ROW};
        draw_entry(out, &entries[i], (xy){area.left + at.x, area.top + at.y - 7}, area.width);
        at.x += width;
    }
    if (shown < count) {
        char *rest = string_printf("and %zu more", count - shown);
        at.y += LEGEND_ROW;
        svg_text(out, "start", (xy){area.left, area.top + at.y - 2.5}, rest, area.width);
        free(rest);
    }
    return at.y;
}
