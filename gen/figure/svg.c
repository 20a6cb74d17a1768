#include "figure/svg.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/source.h"
#include "base/template.h"
#include "base/version.h"

/* As many as the template defines. They share no factor, so pairs repeat only after 42 lines. */
enum { COLOURS = 7, PATTERNS = 6 };

static double character_width(uint32_t code)
{
    if (code >= 128)
        return SVG_FONT_SIZE * (code < 0x2e80 ? 0.75 : 1.1);
    if (strchr(" .,:;'()/-|!ijlftr", (int)code) != NULL)
        return SVG_FONT_SIZE * 0.38;
    if (strchr("mwMW@%", (int)code) != NULL)
        return SVG_FONT_SIZE;
    return SVG_FONT_SIZE * (code >= '<' && code <= 'Z' ? 0.76 : 0.63);
}

double svg_text_width(const char *string)
{
    double width = 0;
    for (uint32_t code = 0; *string != '\0';) {
        string += source_next_character(&code, string);
        width += character_width(code);
    }
    return width;
}

static void add_character(text *out, uint32_t code)
{
    const bool allowed = (code >= ' ' && code < 0x7f) || (code >= 0xa0 && code < 0xd800) ||
                         (code >= 0xe000 && code < 0xfffe) || (code > 0xffff && code <= 0x10ffff);
    if (allowed && code < 128 && strchr("<>&\"", (int)code) == NULL)
        text_printf(out, "%c", (char)code);
    else
        text_printf(out, "&#%u;", allowed ? (unsigned)code : 0xfffdU);
}

/* Any bytes at all, as XML text. The middle gives way to an ellipsis if it is wider than `room`. */
static void svg_escape(text *out, const char *string, double room)
{
    const double width = svg_text_width(string), kept = (room - SVG_FONT_SIZE) / 2;
    bool cut = false;
    for (double before = 0; *string != '\0';) {
        uint32_t code = 0;
        string += source_next_character(&code, string);
        const double after = before + character_width(code);
        if (width <= room || after <= kept || width - before <= kept) {
            add_character(out, code);
        } else if (!cut) {
            add_character(out, 0x2026);
            cut = true;
        }
        before = after;
    }
}

void svg_markup(text *out, const char *classes, xy at, const char *markup)
{
    text_printf(out, "<text class=\"%s\" x=\"%.1f\" y=\"%.1f\">%s</text>\n", classes, at.x, at.y,
                markup);
}

void svg_text(text *out, const char *classes, xy at, const char *string, double room)
{
    text markup = {0};
    svg_escape(&markup, string, room);
    svg_markup(out, classes, at, text_string(&markup));
    text_clear(&markup);
}

void svg_upright_text(text *out, xy at, const char *string, double room)
{
    text_printf(out, "<text class=\"middle\" transform=\"translate(%.1f %.1f) rotate(-90)\">", at.x,
                at.y);
    svg_escape(out, string, room);
    text_add(out, "</text>\n");
}

static void add_element(text *out, const char *classes, double shade, text *path)
{
    if (path->length > 0) {
        text_printf(out, "<path class=\"%s\"", classes);
        if (shade > 0)
            text_printf(out, " fill-opacity=\"%.3g\"", shade);
        text_printf(out, " d=\"%s\"/>\n", text_string(path));
    }
    text_clear(path);
}

void svg_path(text *out, const char *classes, text *path)
{
    add_element(out, classes, 0, path);
}

void svg_stroke(text *out, const char *classes, pen style, text *path)
{
    const size_t pattern =
        style.pattern == LINE_BY_COLOUR ? style.colour % PATTERNS : style.pattern == LINE_DASHED;
    char *all = string_printf("%s c%zu p%zu%s", classes, style.colour % COLOURS, pattern,
                              style.shade > 0 ? " shaded" : "");
    add_element(out, all, style.shade, path);
    free(all);
}

void svg_marks(text *out, pen style, text *path)
{
    svg_stroke(out, "mark", (pen){.colour = style.colour, .pattern = LINE_SOLID}, path);
}

void svg_clip_begin(text *out, box area)
{
    text_printf(out, "<svg x=\"%g\" y=\"%g\" width=\"%g\" height=\"%g\" viewBox=\"%g %g %g %g\">\n",
                area.left, area.top, area.width, area.height, area.left, area.top, area.width,
                area.height);
}

void svg_clip_end(text *out)
{
    text_add(out, "</svg>\n");
}

bool svg_document(text *out, const text *body, xy size, const char *title, fault *why)
{
    text escaped = {0};
    template_values values = {0};
    svg_escape(&escaped, title, INFINITY);
    template_absorb(&values, "title", text_release(&escaped));
    template_set(&values, "version", STEPSMITH_VERSION);
    template_set(&values, "body", text_string(body));
    template_set_whole(&values, "font_size", SVG_FONT_SIZE);
    template_set_whole(&values, "width", lround(size.x));
    template_set_whole(&values, "height", lround(size.y));
    const bool ok = template_render(out, &values, "svg/figure.svg", why);
    template_values_clear(&values);
    return ok;
}
