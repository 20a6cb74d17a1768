#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/path.h"
#include "cli/commands.h"
#include "cli/progress.h"
#include "cli/scheme_list.h"
#include "figure/region_plot.h"
#include "method/method.h"
#include "report/derive_report.h"

/* A file goes without its folders, unless they tell it from another. Rounded digits can cost a
 * method its stability, and the plot shows it as it is typed. */
static char *label_of(const scheme_list *schemes, size_t index)
{
    const char *name = schemes->items[index].name;
    const method *source = schemes->sources[index];
    bool shortened = source != NULL;
    for (size_t i = 0; i < schemes->count; i++)
        shortened &=
            i == index || strcmp(path_last_part(schemes->items[i].name), path_last_part(name)) != 0;
    return string_printf("%s%s", shortened ? path_last_part(name) : name,
                         source != NULL && source->is_rounded ? " as typed" : "");
}

static bool draw_regions(text *out, const arguments *given, fault *why)
{
    const char *typed = argument_text(given, "--window");
    window chosen;
    scheme_list schemes = {0};
    region_plot plot = {0};
    bool ok =
        (typed == NULL || window_parse(&chosen, typed, why)) &&
        scheme_list_init_methods(&schemes, &given->operands, why) &&
        (schemes.count <= PLOT_MAX_METHODS ||
         FAIL(why, "a plot holds at most %d methods, not %zu", PLOT_MAX_METHODS, schemes.count));
    for (size_t i = 0; ok && i < schemes.count; i++) {
        progress_show(schemes.items[i].name, i, schemes.count);
        char *label = label_of(&schemes, i);
        region_plot_add(&plot, label, &schemes.items[i].stability);
        free(label);
        progress_wipe();
    }
    ok = ok && region_plot_svg(out, &plot, typed != NULL ? &chosen : NULL,
                               argument_text(given, "--title"), why);
    region_plot_clear(&plot);
    scheme_list_clear(&schemes);
    return ok;
}

static bool draw_grid_functions(text *out, const arguments *given, fault *why)
{
    const char *title = argument_text(given, "--title");
    if (argument_text(given, "--window") != NULL)
        return FAIL(why, "--window is for stability regions, not for --grid-functions");
    if (given->operands.count > 1)
        return FAIL(why, "--grid-functions takes one scheme");
    scheme s;
    chart figure = {0};
    const report_job job = {
        .scheme = &s, .digits = REAL_TYPES[REAL_DOUBLE].digits, .real = &REAL_TYPES[REAL_DOUBLE]};
    bool ok = scheme_derive_single(&s, given->operands.items[0], why) &&
              derive_report_chart(&figure, &job, why);
    if (title != NULL) {
        free(figure.title);
        figure.title = *title != '\0' ? string_copy(title) : NULL;
    }
    ok = ok && chart_svg(out, &figure, why);
    chart_clear(&figure);
    scheme_clear(&s);
    return ok;
}

/* Insisting on the ending also keeps a slip of the hand from overwriting a method file. */
static bool check_target(const char *path, fault *why)
{
    if (path == NULL)
        return FAIL(why, "plot needs -o FILE.svg, the file to write, or -o - for standard output");
    const char *ending = strrchr(path_last_part(path), '.');
    return ending == NULL || path_has_ending(path, ".svg") ||
           FAIL(why,
                "plot writes SVG, so name the file .svg and not %.20s; rsvg-convert makes a PDF or "
                "PNG of it",
                ending);
}

static exit_code run_plot(const arguments *given, fault *why)
{
    const char *path = argument_text(given, "-o");
    const bool of_grid = argument_text(given, "--grid-functions") != NULL;
    text out = {0};
    bool ok =
        check_target(path, why) && (of_grid ? draw_grid_functions : draw_regions)(&out, given, why);
    if (ok && strcmp(path, "-") == 0) {
        fputs(text_string(&out), stdout);
    } else if (ok) {
        ok = file_write(path, &out, why);
        if (ok)
            fprintf(stderr, "wrote %s\n", path);
    }
    text_clear(&out);
    return ok ? EXIT_DONE : EXIT_BAD_INPUT;
}

const command PLOT_COMMAND = {
    .name = "plot",
    .operands = "SCHEME|FILE",
    .summary = "Draw stability regions, with poles, zeros and the proved sector, as SVG.",
    .example = "hermite:s=3,p=1 -o region.svg",
    .takes_many = true,
    .options = {{"-o", "FILE.svg", "the file to write (required); - is standard output", false},
                {"--window", "X0,X1,Y0,Y1",
                 "the left, right, bottom and top edges (default: fitted)", false},
                {"--title", "TEXT", "replaces the title; '' leaves it out", false},
                {"--grid-functions", "", "draw a boundary-layer scheme's grid functions instead",
                 false}},
    .run = run_plot,
};
