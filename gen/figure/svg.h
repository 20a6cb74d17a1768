/* The marks that figures are made of. Units are pixels, and y runs downwards. The classes named
 * here are styled in templates/figure.svg.m4. */
#ifndef FIGURE_SVG_H
#define FIGURE_SVG_H

#include "figure/chart.h"

enum { SVG_FONT_SIZE = 13, SVG_TITLE_HEIGHT = 26, SVG_MARGIN = 10 };

typedef struct {
    double left, top, width, height;
} box;

typedef enum {
    MARK_NONE,
    MARK_CIRCLE,
    MARK_SQUARE,
    MARK_TRIANGLE,
    MARK_DIAMOND,
    MARK_WEDGE,
    MARK_CROSS,
    MARK_COUNT
} mark_shape;

typedef struct {
    size_t colour;
    line_pattern pattern;
    mark_shape mark;
    double shade; /* the opacity of the fill, or 0 */
} pen;

/* The colour that is black. */
enum { COLOUR_INK = 4 };

/* An estimate that errs on the wide side. */
double svg_text_width(const char *string);

/* Any bytes at all. The middle gives way to an ellipsis if they are wider than `room`. */
void svg_text(text *out, const char *classes, xy at, const char *string, double room);

/* Text that is already markup. Upright text reads upwards. */
void svg_markup(text *out, const char *classes, xy at, const char *markup);
void svg_upright_text(text *out, xy at, const char *string, double room);

/* Each adds to the data of a path. A line keeps only the points that are needed to draw it. */
void path_add_line(text *path, const xy *points, size_t count, bool closed);
void path_add_segment(text *path, xy from, xy to);
void path_add_box(text *path, box area);
void path_add_mark(text *path, mark_shape shape, xy at, double radius);

/* Each draws a path unless it is empty, and clears it. */
void svg_path(text *out, const char *classes, text *path);
void svg_stroke(text *out, const char *classes, pen style, text *path);
void svg_marks(text *out, pen style, text *path);

/* What is drawn between these shows only inside the box. */
void svg_clip_begin(text *out, box area);
void svg_clip_end(text *out);

/* `title` names the figure for those who cannot see it. */
bool svg_document(text *out, const text *body, xy size, const char *title, fault *why);

#endif
