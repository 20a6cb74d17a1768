#include "report/comparison.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/path.h"
#include "report/columns.h"
#include "report/json.h"

void comparison_clear(comparison *measured)
{
    for (size_t i = 0; i < measured->count; i++) {
        for (size_t k = 0; k < measured->schemes[i].count; k++)
            free(measured->schemes[i].runs[k].failure);
        free(measured->schemes[i].runs);
    }
    free(measured->schemes);
    free(measured->reference);
}

static char *time_text(double seconds)
{
    if (seconds >= 0.9995)
        return string_printf("%.3g s", seconds);
    return seconds >= 0.9995e-3 ? string_printf("%.3g ms", 1e3 * seconds)
                                : string_printf("%.3g us", 1e6 * seconds);
}

static void add_row(string_list *cells, const comparison *measured, const measured_scheme *s,
                    const measured_run *run, size_t columns)
{
    string_list_absorb(cells, string_copy(s->label));
    string_list_absorb(cells,
                       string_printf(measured->has_fixed_steps ? "%.4g" : "%.0e", run->setting));
    if (run->failure != NULL) {
        string_list_absorb(cells, string_copy("failed"));
        while (cells->count % columns != 0)
            string_list_absorb(cells, string_copy(""));
        return;
    }
    string_list_absorb(cells, string_printf("%.1e%s", run->error, run->is_resolved ? "" : "?"));
    string_list_absorb(cells,
                       isnan(run->slope) ? string_copy("") : string_printf("%.2f", run->slope));
    string_list_absorb(cells, string_printf("%ld", run->steps));
    string_list_absorb(cells, measured->has_fixed_steps ? string_copy("")
                                                        : string_printf("%ld", run->rejected));
    string_list_absorb(cells, string_printf("%ld", run->evaluations));
    string_list_absorb(cells, string_printf("%ld", run->factorisations));
    string_list_absorb(cells, time_text(run->seconds));
}

static void add_conclusion(text *out, const comparison *measured, const measured_scheme *s)
{
    const measured_run *failed = NULL;
    for (size_t k = 0; k < s->count; k++)
        failed = s->runs[k].failure != NULL ? s->runs + k : failed;
    if (failed != NULL)
        text_printf(out, "%s at %s %.4g: %s\n", s->label,
                    measured->has_fixed_steps ? "step" : "rtol", failed->setting, failed->failure);
    if (!measured->has_fixed_steps)
        return;
    text_printf(out, "%s has order %ld, and ", s->label, s->order);
    if (isnan(s->observed_order))
        text_add(out, "these runs show none; try another --step or a wider --real.\n");
    else
        text_printf(out, "the observed order is %.2f%s.\n", s->observed_order,
                    s->has_settled ? "" : ", which has not settled");
}

void comparison_text(text *out, const comparison *measured)
{
    string_list cells = {0};
    string_list_split(&cells, measured->has_fixed_steps ? "scheme,step" : "scheme,rtol", ",");
    string_list_split(&cells, "error,order,steps,rejected,evaluations,factorisations,time", ",");
    const size_t columns = cells.count;
    bool has_doubt = false;
    for (const measured_scheme *s = measured->schemes; s < measured->schemes + measured->count;
         s++) {
        for (size_t k = 0; k < s->count; k++) {
            add_row(&cells, measured, s, s->runs + k, columns);
            has_doubt |= s->runs[k].failure == NULL && !s->runs[k].is_resolved;
        }
    }
    columns_text(out, &cells, columns);
    string_list_clear(&cells);
    if (measured->has_errors)
        text_printf(out, "The runs are in %s. Errors are relative, against %s.\n",
                    measured->real->phrase,
                    measured->reference != NULL ? measured->reference : "the exact solution");
    if (has_doubt)
        text_printf(out,
                    "That run is good only to about %.0e, so an error marked ? is uncertain.\n",
                    measured->uncertainty);
    for (size_t i = 0; i < measured->count; i++)
        add_conclusion(out, measured, measured->schemes + i);
}

static void run_json(text *out, const measured_run *run, bool has_fixed_steps)
{
    json_open(out, NULL, '{');
    json_measure(out, has_fixed_steps ? "step" : "rtol", run->setting, 15);
    json_string(out, "failure", run->failure);
    if (run->failure == NULL) {
        json_measure(out, "error", run->error, 4);
        json_bool(out, "resolved", run->is_resolved);
        json_whole(out, "steps", run->steps);
        json_whole(out, "rejected", run->rejected);
        json_whole(out, "evaluations", run->evaluations);
        json_whole(out, "factorisations", run->factorisations);
        json_measure(out, "seconds", run->seconds, 4);
    }
    json_close(out, '}');
}

void comparison_json(text *out, const comparison *measured)
{
    for (const measured_scheme *s = measured->schemes; s < measured->schemes + measured->count;
         s++) {
        json_open(out, NULL, '{');
        json_string(out, "scheme", s->name);
        json_whole(out, "order", s->order);
        if (measured->has_fixed_steps) {
            json_measure(out, "observed_order", s->observed_order, 4);
            json_bool(out, "settled", s->has_settled);
        }
        json_string(out, "real", measured->real->name);
        const char *reference = measured->reference != NULL ? "finer_run" : "exact";
        json_string(out, "reference", measured->has_errors ? reference : NULL);
        json_open(out, "runs", '[');
        for (size_t k = 0; k < s->count; k++)
            run_json(out, s->runs + k, measured->has_fixed_steps);
        json_close(out, ']');
        json_close(out, '}');
        text_add(out, "\n");
    }
}

typedef enum { AGAINST_STEP, AGAINST_SECONDS, AGAINST_EVALUATIONS } abscissa;

static void add_panel(chart *figure, const comparison *measured, abscissa against)
{
    static const char *const LABELS[] = {"step", "seconds", "evaluations of f"};
    chart_panel *panel = chart_add_panel(figure, NULL, LABELS[against], "relative error");
    panel->x.logarithmic = panel->y.logarithmic = true;
    for (const measured_scheme *s = measured->schemes; s < measured->schemes + measured->count;
         s++) {
        char *label = isnan(s->observed_order)
                          ? string_copy(s->label)
                          : string_printf("%s: slope %.1f", s->label, s->observed_order);
        chart_series *line = chart_add_series(panel, label);
        free(label);
        line->markers = true;
        for (const measured_run *run = s->runs; run < s->runs + s->count; run++) {
            const double values[] = {run->setting, run->seconds, (double)run->evaluations};
            chart_add_point(line, values[against],
                            run->failure == NULL && run->is_resolved ? run->error : NAN);
        }
    }
}

void comparison_chart(chart *figure, const comparison *measured)
{
    figure->title = string_copy(path_last_part(measured->path));
    add_panel(figure, measured, measured->has_fixed_steps ? AGAINST_STEP : AGAINST_SECONDS);
    if (!measured->has_fixed_steps)
        add_panel(figure, measured, AGAINST_EVALUATIONS);
}
