#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/path.h"
#include "cli/commands.h"
#include "cli/figure_file.h"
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

/* In the unit of the method's own z. A file shows it by the rate at which the factor 1 grows with
 * z, which is a whole number for a block of several steps. */
static void step_length(fmpq_t length, const scheme *s)
{
    static const double ROUNDING = 1e-3;
    const double slope = characteristic_slope(&s->stability);
    const bool is_whole = slope > 1 && slope < INT32_MAX && fabs(slope - round(slope)) < ROUNDING;
    fmpq_set_si(length, is_whole ? lround(slope) : 1, 1);
    if (s->form == FORM_COLLOCATION)
        fmpq_set(length, s->nodes->end);
}

/* One method keeps its own unit unless asked, so that the plot agrees with `derive` and `angle`. */
static void add_method(region_plot *plot, const scheme_list *schemes, size_t index,
                       const string_list *labels, bool whole_step)
{
    const scheme *s = schemes->items + index;
    char *label = labels->count > 0 ? string_copy(labels->items[index]) : label_of(schemes, index);
    fmpq_t length;
    fmpq_init(length);
    step_length(length, s);
    if (fmpq_is_one(length) || !whole_step) {
        region_plot_add(plot, label, labels->count > 0, &s->stability);
    } else {
        characteristic scaled;
        characteristic_init_scaled(&scaled, &s->stability, length);
        region_plot_add(plot, label, labels->count > 0, &scaled);
        characteristic_clear(&scaled);
    }
    char *steps = rational_string(length);
    free(plot->unit);
    plot->unit = fmpq_is_one(length) || whole_step
                     ? string_copy("z = λh and h is the whole step")
                     : string_printf("z = λτ and the step is %s τ", steps);
    free(steps);
    fmpq_clear(length);
    free(label);
}

static bool draw_regions(text *out, const arguments *given, fault *why)
{
    const char *typed = argument_text(given, "--window");
    const string_list *labels = argument_parts(given, "--label");
    window chosen;
    scheme_list schemes = {0};
    region_plot plot = {0};
    bool ok =
        (typed == NULL || window_parse(&chosen, typed, why)) &&
        scheme_list_init_methods(&schemes, &given->operands, why) &&
        (schemes.count <= PLOT_MAX_METHODS ||
         FAIL(why, "a plot holds at most %d methods, not %zu", PLOT_MAX_METHODS, schemes.count)) &&
        figure_check_labels(labels, schemes.count, why);
    const bool whole_step = schemes.count > 1 || argument_text(given, "--whole-step") != NULL;
    for (size_t i = 0; ok && i < schemes.count; i++) {
        progress_show(schemes.items[i].name, i, schemes.count);
        add_method(&plot, &schemes, i, labels, whole_step);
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
    static const char *const FOR_REGIONS[] = {"--window", "--label", "--whole-step"};
    for (size_t i = 0; i < COUNT_OF(FOR_REGIONS); i++)
        if (argument_text(given, FOR_REGIONS[i]) != NULL)
            return FAIL(why, "%s is for stability regions, not for --grid-functions",
                        FOR_REGIONS[i]);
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

static exit_code run_plot(const arguments *given, fault *why)
{
    const char *path = argument_text(given, "-o");
    if (path == NULL) {
        fault_record(why, (position){0},
                     "plot needs -o FILE.svg, the file to write, or -o - for standard output");
        return EXIT_BAD_INPUT;
    }
    const bool of_grid = argument_text(given, "--grid-functions") != NULL;
    const bool prints = strcmp(path, "-") == 0;
    text out = {0};
    const bool ok = (prints || figure_file_check(path, given, "plot", why)) &&
                    (of_grid ? draw_grid_functions : draw_regions)(&out, given, why) &&
                    (prints || figure_file_write(path, &out, why));
    if (ok && prints)
        fputs(text_string(&out), stdout);
    text_clear(&out);
    return ok ? EXIT_DONE : EXIT_BAD_INPUT;
}

const command PLOT_COMMAND = {
    .name = "plot",
    .operands = "SCHEME|FILE",
    .summary = "Draw stability regions, with poles, zeros and the proved sector, as SVG.",
    .example = "hermite:s=3,p=1 -o region.svg",
    .takes_many = true,
    .options =
        {{"-o", "FILE.svg", "the file to write (required); - is standard output", false},
         {"--window", "X0,X1,Y0,Y1", "the left, right, bottom and top edges (default: fitted)",
          false},
         {"--title", "TEXT", "replaces the title; '' leaves it out", false},
         {"--label", "TEXT", "replaces a method's caption; give one for each, in order", true},
         {"--whole-step", "", "measure z by the whole step, as a plot of several does", false},
         {"--grid-functions", "", "draw a boundary-layer scheme's grid functions instead", false}},
    .run = run_plot,
};
