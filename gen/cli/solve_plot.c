#include "cli/solve_plot.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/path.h"
#include "base/spelling.h"
#include "cli/figure_file.h"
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

/* Keeps only the columns that are drawn, as the rows go by: a large model prints far more. */
typedef struct {
    solution rows;
    const size_t *columns; /* the place in a line of each that is kept, ascending; NULL for all */
    size_t values;
    bool has_header, echoes;
} row_reader;

static bool read_row(void *context, const char *line)
{
    row_reader *r = context;
    const char *cell = line;
    for (size_t i = 0, place = 0; r->has_header && i < r->rows.names.count; i++) {
        for (; place < (r->columns != NULL ? r->columns[i] : i); place++) {
            cell += strcspn(cell, ",");
            cell += *cell == ',';
        }
        *APPEND(r->rows.values, r->values) = strtod(cell, NULL);
    }
    r->rows.rows += r->has_header;
    r->has_header = true;
    return !r->echoes || fputs(line, stdout) >= 0;
}

/* Lists the columns that the view needs, and renumbers it to match. Caller frees. */
static size_t *narrow_view(string_list *names, solution_view *view, size_t *ys,
                           const string_list *all)
{
    size_t *kept = NULL, count = 0, *places = memory_new(all->count, sizeof *places);
    places[0] = places[view->x] = 1;
    for (size_t i = 0; i < view->count; i++)
        places[ys[i]] = 1;
    for (size_t c = 0; c < all->count; c++) {
        if (places[c] == 0)
            continue;
        places[c] = count;
        *APPEND(kept, count) = c;
        string_list_absorb(names, string_copy(all->items[c]));
    }
    view->x = places[view->x];
    for (size_t i = 0; i < view->count; i++)
        ys[i] = places[ys[i]];
    free(places);
    return kept;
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
static void smooth(row_reader *first, const stepper_job *job, const string_list *words)
{
    solution *rows = &first->rows;
    const size_t parts = FLINT_MIN(SMOOTH_POINTS / rows->rows, MOST_PER_ROW);
    if (parts < 2)
        return;
    string_list finer = {0};
    string_list_absorb(&finer, string_copy("check=-1"));
    for (size_t i = 0; i < words->count; i++)
        string_list_absorb(&finer, string_copy(words->items[i]));
    for (size_t i = 0; i < rows->names.count; i++)
        string_list_absorb(&finer, string_printf("column=%zu", first->columns[i]));
    add_sample_times(&finer, rows, parts);
    row_reader second = {.rows.names = rows->names};
    fault ignored;
    if (program_run(job, &finer, &(line_sink){read_row, &second, true}, &ignored) == EXIT_DONE) {
        free(rows->values);
        *rows = second.rows;
    } else {
        free(second.rows.values);
    }
    string_list_clear(&finer);
}

static bool draw(const char *path, const solution *rows, solution_view view, const char *input,
                 fault *why)
{
    chart figure = {.title = string_copy(path_last_part(input))};
    view.marks_points = rows->rows <= MAX_MARKED;
    solution_chart(&figure, rows, view);
    const bool ok = figure_file_write_chart(path, &figure, why);
    chart_clear(&figure);
    return ok;
}

static exit_code run_and_draw(const stepper_job *job, const string_list *words,
                              const arguments *given, plot_source source, fault *why)
{
    solution_view view = {0};
    size_t *ys = NULL, *kept = NULL;
    row_reader r = {.echoes = true};
    exit_code code = EXIT_BAD_INPUT;
    if (choose_view(&view, &ys, given, source, why)) {
        r.columns = kept = narrow_view(&r.rows.names, &view, ys, source.columns);
        code = program_run(job, words, &(line_sink){read_row, &r, false}, why);
    }
    if (code != EXIT_BAD_INPUT && r.rows.rows > 0) {
        if (source.can_sample && argument_text(given, "--at") == NULL)
            smooth(&r, job, words);
        if (!draw(argument_text(given, "--plot"), &r.rows, view, given->operands.items[0], why))
            code = EXIT_BAD_INPUT;
    }
    solution_clear(&r.rows);
    free(kept);
    free(ys);
    return code;
}

exit_code solve_and_plot(const stepper_job *job, const string_list *words, const arguments *given,
                         plot_source source, fault *why)
{
    const char *path = argument_text(given, "--plot");
    if (path == NULL && argument_text(given, "--plot-x") == NULL &&
        argument_text(given, "--plot-y") == NULL)
        return program_run(job, words, NULL, why);
    const bool ok = (path != NULL || FAIL(why, "--plot-x and --plot-y need --plot FILE.svg")) &&
                    figure_file_check(path, given, "--plot", why);
    return ok ? run_and_draw(job, words, given, source, why) : EXIT_BAD_INPUT;
}
