#include "cli/solve_plot.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/decimal.h"
#include "base/files.h"
#include "base/memory.h"
#include "base/path.h"
#include "base/spelling.h"
#include "figure/solution_chart.h"

/* Steps of a high order are long, so each is drawn from several samples. */
enum { SMOOTH_POINTS = 8000, MOST_PER_ROW = 64, MAX_MARKED = 50, MAX_LINES = 200 };

static bool find_column(size_t *index, const string_list *columns, const char *name,
                        const char *flag, fault *why)
{
    spelling search = spelling_start(name);
    int (*const comparisons[])(const char *, const char *) = {strcmp, strcasecmp};
    for (size_t pass = 0; pass < COUNT_OF(comparisons); pass++)
        for (*index = 0; *index < columns->count; ++*index)
            if (comparisons[pass](columns->items[*index], name) == 0)
                return true;
    for (size_t i = 0; i < columns->count; i++)
        spelling_consider(&search, columns->items[i]);
    return FAIL(why, "%s: there is no column '%.63s'%s", flag, name, search.hint);
}

/* By default, every state and extra output that is not along the bottom. Caller frees *ys. */
static bool choose_view(solution_view *view, size_t **ys, const arguments *given,
                        plot_source source, fault *why)
{
    const char *x = argument_text(given, "--plot-x"), *y = argument_text(given, "--plot-y");
    bool ok = x == NULL || find_column(&view->x, source.columns, x, "--plot-x", why);
    string_list names = {0};
    if (y != NULL)
        string_list_split(&names, y, ",");
    for (size_t i = 0; ok && i < names.count; i++)
        ok = find_column(APPEND(*ys, view->count), source.columns, names.items[i], "--plot-y", why);
    string_list_clear(&names);
    const size_t stride = 1 + (source.columns->count - source.first_state - 1) / MAX_LINES;
    for (size_t c = source.first_state; y == NULL && c < source.columns->count; c += stride)
        if (c != view->x)
            *APPEND(*ys, view->count) = c;
    view->ys = *ys;
    view->adds_phase_plane =
        x == NULL && y == NULL && source.states == 2 && source.first_state == 1;
    return ok && (view->count > 0 || FAIL(why, "there is nothing to draw; name it with --plot-y"));
}

static void add_row_time(string_list *words, double t)
{
    char *digits = double_string(t);
    string_list_absorb(words, string_printf("at=%s", digits));
    free(digits);
}

/* The last sample of each interval is all but at its end, so that a jump stays upright. */
static void add_sample_times(string_list *words, const solution *rows, size_t parts)
{
    for (size_t row = 0; row < rows->rows; row++) {
        const double to = rows->values[row * rows->names.count];
        const double from = row > 0 ? rows->values[(row - 1) * rows->names.count] : to;
        for (size_t k = 1; row > 0 && k <= parts; k++)
            add_row_time(words, from + (to - from) * (double)k / ((double)parts + 1e-3));
        add_row_time(words, to);
    }
}

/* Sampling does not change the steps, so a second run shows the same solution. */
static void smooth(solution *rows, const stepper_job *job, const string_list *words)
{
    const size_t parts = FLINT_MIN(SMOOTH_POINTS / rows->rows, MOST_PER_ROW);
    if (parts < 2)
        return;
    string_list finer = {0};
    for (size_t i = 0; i < words->count; i++)
        string_list_absorb(&finer, string_copy(words->items[i]));
    add_sample_times(&finer, rows, parts);
    text output = {0};
    if (program_ask(&output, job, &finer)) {
        solution_clear(rows);
        solution_init(rows, text_string(&output));
    }
    text_clear(&output);
    string_list_clear(&finer);
}

static bool draw(const char *path, const solution *rows, solution_view view, const char *input,
                 fault *why)
{
    chart figure = {.title = string_copy(path_last_part(input))};
    text svg = {0};
    view.marks_points = rows->rows <= MAX_MARKED;
    solution_chart(&figure, rows, view);
    const bool ok = chart_svg(&svg, &figure, why) && file_write(path, &svg, why);
    if (ok)
        fprintf(stderr, "wrote %s\n", path);
    text_clear(&svg);
    chart_clear(&figure);
    return ok;
}

static bool check_path(const char *path, fault *why)
{
    return (strlen(path) > strlen(".svg") && path_has_ending(path, ".svg")) ||
           FAIL(why, "--plot writes SVG, so its file's name must end in .svg");
}

exit_code solve_and_plot(const stepper_job *job, const string_list *words, const arguments *given,
                         plot_source source, fault *why)
{
    const char *path = argument_text(given, "--plot");
    if (path == NULL && argument_text(given, "--plot-x") == NULL &&
        argument_text(given, "--plot-y") == NULL)
        return program_run(job, words, NULL, why);
    solution_view view = {0};
    size_t *ys = NULL;
    text output = {0};
    const bool ok = (path != NULL || FAIL(why, "--plot-x and --plot-y need --plot FILE.svg")) &&
                    check_path(path, why) && choose_view(&view, &ys, given, source, why);
    exit_code code = ok ? program_run(job, words, &output, why) : EXIT_BAD_INPUT;
    solution rows;
    solution_init(&rows, text_string(&output));
    if (code != EXIT_BAD_INPUT && rows.rows > 0) {
        if (source.can_sample && argument_text(given, "--at") == NULL)
            smooth(&rows, job, words);
        if (!draw(path, &rows, view, given->operands.items[0], why))
            code = EXIT_BAD_INPUT;
    }
    solution_clear(&rows);
    text_clear(&output);
    free(ys);
    return code;
}
