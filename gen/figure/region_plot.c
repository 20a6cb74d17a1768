#include "figure/region_plot.h"

#include <math.h>
#include <stdlib.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "figure/region_layers.h"
#include "stability/angle.h"
#include "stability/schur.h"

enum { SHOWN_DECIMALS = 2, DRAWN_DECIMALS = 8 };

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
    return string_printf("%s: %s", name,
                         stable->kind == SECTOR_NONE ? "no stable sector" : "A-stable");
}

void region_plot_add(region_plot *plot, const char *name, const characteristic *phi)
{
    plotted_method *added = APPEND(plot->methods, plot->count);
    sector stable;
    sector_init(&stable, phi);
    added->degrees = angle_digits(&stable, SHOWN_DECIMALS);
    added->caption = caption_of(name, &stable, added->degrees);
    if (stable.kind == SECTOR_PARTIAL)
        sector_tighten(&stable, DRAWN_DECIMALS);
    added->radians =
        (stable.kind == SECTOR_PARTIAL ? rational_to_double(stable.lower) : 90) * M_PI / 180;
    sector_clear(&stable);
    region_init(&added->region, phi);
    window_include(&plot->bounds, &added->region);
}

void region_plot_clear(region_plot *plot)
{
    for (size_t i = 0; i < plot->count; i++) {
        region_clear(&plot->methods[i].region);
        free(plot->methods[i].caption);
        free(plot->methods[i].degrees);
    }
    free(plot->methods);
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

typedef struct {
    legend_entry entries[PLOT_MAX_METHODS + 4];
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
        shown += layer_roots(out, roots, view,
                             (pen){.colour = plot->count == 1 ? COLOUR_INK : i, .mark = shape});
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
    const axes view = axes_for(chosen != NULL ? *chosen : natural, *title != '\0');
    text body = {0};
    const xy size = {view.frame.left + view.frame.width + AXES_RIGHT,
                     draw_plot(&body, plot, &view) + SVG_MARGIN};
    if (*title != '\0')
        svg_text(&body, "title", (xy){view.frame.left + view.frame.width / 2, SVG_TITLE_HEIGHT - 2},
                 title, view.frame.width * 0.95);
    const bool ok = svg_document(out, &body, size, *title != '\0' ? title : plain, why);
    text_clear(&body);
    return ok;
}
