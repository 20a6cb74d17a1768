#include "figure/region_plot.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "figure/region_layers.h"
#include "stability/angle.h"
#include "stability/infinity.h"
#include "stability/schur.h"

enum { SHOWN_DECIMALS = 2, DRAWN_DECIMALS = 4 };

/* A point has settled if it moves by less than this share of its distance from 0. */
static const double SETTLED = 0.02;

/* Among more methods than this, poles and zeros would be clutter. */
enum { MOST_WITH_ROOTS = 3 };

static char *caption_of(const char *name, const sector *stable, const char *degrees)
{
    point origin;
    point_init(&origin);
    const bool zero_stable = root_condition_at(stable->phi, &origin);
    point_clear(&origin);
    if (!zero_stable)
        return string_printf("%s: not zero-stable", name);
    /* Nobody expects a sector of an explicit method. */
    if (stable->kind == SECTOR_NONE &&
        fmpz_poly_degree(stable->phi->coefficient + stable->phi->degree) == 0)
        return string_copy(name);
    if (stable->kind == SECTOR_PARTIAL)
        return string_printf("%s: α = %s°", name, degrees);
    if (stable->kind == SECTOR_NONE)
        return string_printf("%s: no stable sector", name);
    return string_printf("%s: %s-stable", name, vanishes_at_infinity(stable->phi) ? "L" : "A");
}

/* The point that bounds the angle from above closes in on the touch as the bounds tighten. If the
 * angle is only a limit, it runs off to 0 or to infinity instead. */
static xy touch_of(sector *stable, const char *degrees)
{
    xy at[2];
    for (int round = 0; round < 2; round++) {
        sector_tighten(stable, (slong)strlen(degrees) + (round + 1) * (slong)DRAWN_DECIMALS);
        at[round] = (xy){rational_to_double(stable->unstable.re),
                         fabs(rational_to_double(stable->unstable.im))};
    }
    const bool settled =
        hypot(at[1].x - at[0].x, at[1].y - at[0].y) < SETTLED * hypot(at[1].x, at[1].y);
    return settled ? at[1] : (xy){NAN, NAN};
}

void region_plot_add(region_plot *plot, const char *name, bool is_bare, const characteristic *phi)
{
    plotted_method *added = APPEND(plot->methods, plot->count);
    sector stable;
    sector_init(&stable, phi);
    added->degrees = angle_digits(&stable, SHOWN_DECIMALS);
    added->caption = is_bare ? string_copy(name) : caption_of(name, &stable, added->degrees);
    added->touch =
        stable.kind == SECTOR_PARTIAL ? touch_of(&stable, added->degrees) : (xy){NAN, NAN};
    added->radians =
        (stable.kind == SECTOR_PARTIAL ? rational_to_double(stable.lower) : 90) * M_PI / 180;
    sector_clear(&stable);
    region_init(&added->region, phi);
    window_include(&plot->bounds, &added->region, added->touch);
}

void region_plot_clear(region_plot *plot)
{
    for (size_t i = 0; i < plot->count; i++) {
        region_clear(&plot->methods[i].region);
        free(plot->methods[i].caption);
        free(plot->methods[i].degrees);
    }
    free(plot->methods);
    free(plot->unit);
    *plot = (region_plot){0};
}

static bool has_sector(const region_plot *plot)
{
    bool any = false;
    for (size_t i = 0; i < plot->count; i++)
        any |= plot->methods[i].degrees != NULL;
    return any;
}

/* Both axes have one scale, so that angles are true, unless the frame would be a sliver. */
static axes axes_for(window view, bool titled)
{
    const double shape = (view.high.x - view.low.x) / (view.high.y - view.low.y);
    const double height = fmin(420, 600 / shape);
    axes result = {
        {0, SVG_MARGIN + (titled ? SVG_TITLE_HEIGHT - 2 : 0), round(height * shape), round(height)},
        {view.low.x, view.high.x, false},
        {view.low.y, view.high.y, false},
        "Re z",
        "Im z"};
    if (shape > WINDOW_LONGEST || shape < 0.7) {
        result.frame.width = shape > 1 ? 600 : 420;
        result.frame.height = shape > 1 ? 260 : 420;
        *(shape > 1 ? &result.y_label : &result.x_label) =
            shape > 1 ? "Im z (stretched)" : "Re z (stretched)";
    }
    result.frame.left = SVG_MARGIN + axes_left(&result);
    return result;
}

/* Overlaid shades add up, so each is fainter. */
static pen region_pen(const region_plot *plot, size_t index)
{
    return (pen){.colour = index, .shade = plot->count == 1 ? 0.17 : 0.28 / (double)plot->count};
}

static pen sector_pen(const region_plot *plot, size_t index)
{
    return plot->count == 1 ? (pen){COLOUR_INK, LINE_DASHED, MARK_NONE, 0.1}
                            : (pen){.colour = index};
}

static pen mark_pen(const region_plot *plot, size_t index, mark_shape shape)
{
    return (pen){.colour = plot->count == 1 ? COLOUR_INK : index, .mark = shape};
}

typedef struct {
    legend_entry entries[PLOT_MAX_METHODS + 6];
    size_t count;
    string_list labels;
} key;

static void add_entry(key *legend, const char *label, pen style, const char *classes)
{
    legend->entries[legend->count++] = (legend_entry){label, style, classes};
}

/* Draws the poles or the zeros of every method, and says in the key if some are out of sight. */
static void draw_roots(text *out, key *legend, const region_plot *plot, const axes *view,
                       mark_shape shape)
{
    size_t shown = 0, total = 0;
    for (size_t i = 0; plot->count <= MOST_WITH_ROOTS && i < plot->count; i++) {
        const region *r = &plot->methods[i].region;
        const factored *roots = shape == MARK_CROSS ? &r->poles : &r->zeros;
        shown += layer_roots(out, roots, view, mark_pen(plot, i, shape));
        total += roots->count;
    }
    if (shown == 0)
        return;
    const char *kind = shape == MARK_CROSS ? "pole" : "zero";
    char *label = shown == total ? string_printf("%s%s", kind, plural((long)total))
                                 : string_printf("%ss (%zu of %zu)", kind, shown, total);
    string_list_absorb(&legend->labels, label);
    add_entry(legend, label, (pen){COLOUR_INK, LINE_NONE, shape, 0}, "line");
}

/* Every pole on the left has an unstable island round it, so the key counts those out of sight. */
static void draw_islands(text *out, key *legend, const region_plot *plot, const axes *view)
{
    size_t marked = 0, unseen = 0;
    for (size_t i = 0; i < plot->count; i++)
        marked += layer_small_islands(out, &unseen, &plot->methods[i].region, view,
                                      mark_pen(plot, i, MARK_SQUARE));
    if (marked > 0)
        add_entry(legend, "small unstable island", (pen){COLOUR_INK, LINE_NONE, MARK_SQUARE, 0},
                  "line");
    if (unseen == 0)
        return;
    char *label = string_printf("%zu pole%s on the left out of view", unseen, plural((long)unseen));
    string_list_absorb(&legend->labels, label);
    add_entry(legend, label, (pen){COLOUR_INK, LINE_NONE, MARK_CROSS, 0}, "line");
}

static void draw_touches(text *out, key *legend, const region_plot *plot, const axes *view)
{
    size_t shown = 0;
    for (size_t i = 0; i < plot->count; i++)
        shown += layer_touch(out, plot->methods[i].touch, view, mark_pen(plot, i, MARK_DIAMOND));
    if (shown > 0)
        add_entry(legend, "sector touches", (pen){COLOUR_INK, LINE_NONE, MARK_DIAMOND, 0}, "line");
}

/* Returns how many entries name methods; they come first. */
static size_t start_key(key *legend, const region_plot *plot)
{
    if (plot->count == 1) {
        add_entry(legend, "stable", region_pen(plot, 0), "line");
        if (has_sector(plot))
            add_entry(legend, "sector", sector_pen(plot, 0), "thin");
        return 0;
    }
    for (size_t i = 0; i < plot->count; i++)
        add_entry(legend, plot->methods[i].caption, (pen){.colour = i}, "line");
    add_entry(legend, "stable (darker for more)", (pen){.pattern = LINE_NONE, .shade = 0.25},
              "line");
    if (has_sector(plot))
        add_entry(legend, "sector", (pen){.colour = COLOUR_INK, .pattern = LINE_SOLID}, "thin");
    return plot->count;
}

/* Returns the lowest y that it draws at. */
static double draw_plot(text *out, const region_plot *plot, const axes *view)
{
    key legend = {0};
    const size_t methods = start_key(&legend, plot);
    axes_draw_grid(out, view);
    svg_clip_begin(out, view->frame);
    layer_origin(out, view);
    for (size_t i = 0; i < plot->count; i++) {
        if (plot->methods[i].degrees != NULL)
            layer_sector(out, plot->methods[i].radians, view, sector_pen(plot, i));
        layer_region(out, &plot->methods[i].region, view, region_pen(plot, i));
    }
    if (plot->count == 1 && has_sector(plot))
        layer_angle(out, plot->methods->radians, plot->methods->degrees, &plot->methods->region,
                    view);
    draw_roots(out, &legend, plot, view, MARK_CROSS);
    draw_roots(out, &legend, plot, view, MARK_CIRCLE);
    draw_islands(out, &legend, plot, view);
    draw_touches(out, &legend, plot, view);
    svg_clip_end(out);
    axes_draw_frame(out, view);
    const box frame = view->frame;
    box area = {2 * SVG_MARGIN, frame.top + frame.height + AXES_BELOW + 2,
                frame.left + frame.width - SVG_MARGIN, 0};
    area.top += legend_draw(out, legend.entries, methods, area);
    area.top += legend_draw(out, legend.entries + methods, legend.count - methods, area);
    string_list_clear(&legend.labels);
    return area.top;
}

bool region_plot_svg(text *out, const region_plot *plot, const window *chosen, const char *title,
                     fault *why)
{
    const window natural = window_framed(plot->bounds, has_sector(plot));
    if (!window_check(chosen != NULL ? *chosen : natural, natural, why))
        return false;
    const char *plain = plot->count == 1 ? plot->methods->caption : "Stability regions";
    title = title != NULL ? title : plain;
    axes view = axes_for(chosen != NULL ? *chosen : natural, *title != '\0');
    char *x_label = string_printf("%s%s%s", view.x_label, plot->unit != NULL ? ", where " : "",
                                  plot->unit != NULL ? plot->unit : "");
    view.x_label = x_label;
    text body = {0};
    const xy size = {view.frame.left + view.frame.width + AXES_RIGHT,
                     draw_plot(&body, plot, &view) + SVG_MARGIN};
    if (*title != '\0')
        svg_text(&body, "title", (xy){view.frame.left + view.frame.width / 2, SVG_TITLE_HEIGHT - 2},
                 title, view.frame.width * 0.95);
    const bool ok = svg_document(out, &body, size, *title != '\0' ? title : plain, why);
    text_clear(&body);
    free(x_label);
    return ok;
}
