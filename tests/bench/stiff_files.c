#include "stiff_files.h"

#include <string.h>

#include "figure/chart.h"

/* No name or message here holds a quotation mark. */
static void add_field(text *out, const char *field)
{
    const char *quote = strchr(field, ',') != NULL ? "\"" : "";
    text_printf(out, "%s%s%s", quote, field, quote);
}

static void add_cells(text *out, const stiff_group *group)
{
    text_add(out, "model,digits,solver,microseconds\n");
    for (size_t cell = 0; cell < group_cell_count(group); cell++) {
        for (size_t i = 0; i < group->solvers->count; i++) {
            const stiff_run *run = cell_run(group, cell, i);
            if (run == NULL)
                continue;
            text_printf(out, "%s,%d,", cell_model(group, cell), cell_digits(cell));
            add_field(out, group->solvers->items[i]);
            text_printf(out, ",%.2f\n", 1e6 * run->seconds);
        }
    }
}

static void add_run(text *out, const stiff_sweep *sweep, const stiff_run *run)
{
    const stiff_work *work = &run->work;
    text_printf(out, "%s,", sweep->problem->system->name);
    add_field(out, sweep->solver);
    text_printf(out, ",%.17g,%.17g,%.2f,%.2f,%.3g,%.2f,%ld,%ld,%ld,%ld,%ld,", run->rtol, run->atol,
                run->digits, run->steady_digits, run->excess, 1e6 * run->seconds, work->steps,
                work->rejected, work->iterations, work->jacobians, work->factorisations);
    add_field(out, run->failure != NULL ? run->failure : "");
    text_add(out, "\n");
}

void files_add_tables(file_set *files, const stiff_group *group)
{
    add_cells(file_set_add(files, string_printf("%s.csv", group->file_stem)), group);
    text *out = file_set_add(files, string_printf("%s_runs.csv", group->file_stem));
    text_add(out, "model,solver,rtol,atol,digits,steady_digits,error_over_tolerance,microseconds,"
                  "steps,rejected,iterations,jacobians,factorisations,failure\n");
    for (size_t i = 0; i < group_sweep_count(group); i++)
        for (size_t run = 0; run < SWEEP_RUNS; run++)
            add_run(out, &group->sweeps[i], &group->sweeps[i].runs[run]);
}

static void add_curve(chart_panel *panel, const stiff_sweep *sweep, const int *digits, size_t count)
{
    chart_series *curve = chart_add_series(panel, sweep->solver);
    curve->markers = true;
    curve->pattern = solver_is_peer(sweep->solver) ? LINE_DASHED : LINE_SOLID;
    for (size_t i = 0; i < count; i++) {
        const stiff_run *run = sweep_cell(sweep, digits[i]);
        chart_add_point(curve, digits[i], run != NULL ? 1e6 * run->seconds : NAN);
    }
}

bool files_add_plot(file_set *files, const stiff_group *group, const int *digits, size_t count,
                    fault *why)
{
    chart figure = {.title = string_printf("%s: work against precision", group->title)};
    for (size_t problem = 0; problem < group->problem_count; problem++) {
        chart_panel *panel = chart_add_panel(&figure, group->problems[problem].system->name,
                                             "correct digits", "microseconds");
        panel->y.logarithmic = true;
        for (size_t i = 0; i < group->solvers->count; i++)
            add_curve(panel, group_sweep(group, problem, i), digits, count);
    }
    const bool ok =
        chart_svg(file_set_add(files, string_printf("%s.svg", group->file_stem)), &figure, why);
    chart_clear(&figure);
    return ok;
}
