#include "cli/angle_vary.h"

#include "base/memory.h"
#include "cli/figure_file.h"
#include "cli/progress.h"
#include "cli/scheme_list.h"
#include "report/range_report.h"

static bool check_options(const arguments *given, fault *why)
{
    static const char *const FOR_ONE_VALUE[] = {"--claim", "--certificate", "--nodes"};
    for (size_t i = 0; i < COUNT_OF(FOR_ONE_VALUE); i++)
        if (argument_text(given, FOR_ONE_VALUE[i]) != NULL)
            return FAIL(why, "%s is for one value of a parameter, so it cannot go with --vary",
                        FOR_ONE_VALUE[i]);
    if (given->operands.count > 1)
        return FAIL(why, "--vary takes one scheme or file, not %zu", given->operands.count);
    const char *plot = argument_text(given, "--plot");
    return plot == NULL || figure_file_check(plot, given, "--plot", why);
}

static bool draw(const char *path, const range_outcome *outcome, fault *why)
{
    chart figure = {0};
    range_report_chart(&figure, outcome, progress_show);
    progress_wipe();
    const bool ok = figure_file_write_chart(path, &figure, why);
    chart_clear(&figure);
    return ok;
}

static bool print(const range_outcome *outcome, report_format format, fault *why)
{
    static void (*const REPORT[])(text *,
                                  const range_outcome *) = {[REPORT_TEXT] = range_report_text,
                                                            [REPORT_JSON] = range_report_json,
                                                            [REPORT_LATEX] = range_report_latex};
    text body = {0}, out = {0};
    REPORT[format](&body, outcome);
    const bool ok = derive_report_finish(&out, format, &body, &REAL_TYPES[REAL_DOUBLE], why);
    fputs(ok ? text_string(&out) : "", stdout);
    text_clear(&out);
    text_clear(&body);
    return ok;
}

bool angle_vary(const arguments *given, report_format format, slong decimals, fault *why)
{
    const char *operand = given->operands.items[0], *plot = argument_text(given, "--plot");
    free_parameter p;
    range_list ranges = {0};
    const range_outcome outcome = {operand, &p, &ranges, decimals};
    bool ok = free_parameter_init(&p, argument_text(given, "--vary"), why) &&
              check_options(given, why) &&
              (operand_names_file(operand) ? free_parameter_of_file
                                           : free_parameter_of_scheme)(&p, operand, why);
    if (ok && p.source != NULL)
        method_notes_print(p.source);
    if (ok) {
        progress_show(operand, 0, 1);
        ok = range_list_init(&ranges, &p, decimals, why);
        progress_wipe();
    }
    ok = ok && (plot == NULL || draw(plot, &outcome, why)) && print(&outcome, format, why);
    range_list_clear(&ranges);
    free_parameter_clear(&p);
    return ok;
}
