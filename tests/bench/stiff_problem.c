#include "stiff_problem.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"

static const char STANDARD_FILE[] = "tests/data/reference/solutions.csv";
static const char FURTHER_FILE[] = "tests/data/reference/further_stiff.csv";
enum { FILE_LIMIT = 1 << 20 };
enum { MODEL_FIELD, TIME_FIELD, STATE_FIELD, VALUE_FIELD, FIELDS };

/* The models whose references are computed, by the start of their names. */
static const struct {
    const char *prefix;
    problem_group group;
    double floor;
    int pieces;
} COMPUTED[] = {{"network", LARGER, 1e-8, 1},
                {"restarts", LARGER, 1e-8, 24},
                {"line", LARGER, 1, 1},
                {"pleiades", NONSTIFF, 1, 1},
                {"arenstorf", NONSTIFF, 1, 1}};

/* The file is the last row that `solve` printed. */
static bool read_computed(stiff_problem *problem, const char *folder, fault *why)
{
    text contents = {0};
    string_list row = {0};
    const size_t size = problem->system->callbacks.size;
    char *path = string_printf("%s/stiff/models/%s.csv", folder, problem->system->name);
    bool ok = file_read(&contents, path, FILE_LIMIT, why);
    string_list_split(&row, text_string(&contents), ",");
    ok = ok && (row.count == 1 + size || FAIL(why, "%s needs a time and each state", path));
    problem->reference = memory_new(size, sizeof *problem->reference);
    for (size_t i = 0; ok && i < size; i++)
        problem->reference[i] = strtod(row.items[1 + i], NULL);
    free(path);
    string_list_clear(&row);
    text_clear(&contents);
    return ok;
}

/* A model's rows come in the order of its states. Counts those for the end of its interval. */
static bool read_rows(stiff_problem *problem, size_t *count, const char *path, fault *why)
{
    const stiff_system *system = problem->system;
    text contents = {0};
    string_list lines = {0};
    char *key = string_printf("stiff/%s.ode", system->name);
    const bool ok = file_read(&contents, path, FILE_LIMIT, why);
    string_list_split(&lines, text_string(&contents), "\n");
    for (size_t i = 0; i < lines.count; i++) {
        string_list row = {0};
        string_list_split(&row, lines.items[i], ",");
        if (row.count == FIELDS && strcmp(row.items[MODEL_FIELD], key) == 0 &&
            strtod(row.items[TIME_FIELD], NULL) == system->t_end)
            *APPEND(problem->reference, *count) = strtod(row.items[VALUE_FIELD], NULL);
        string_list_clear(&row);
    }
    free(key);
    string_list_clear(&lines);
    text_clear(&contents);
    return ok;
}

bool problem_read(stiff_problem *problem, const char *name, const char *folder, fault *why)
{
    *problem = (stiff_problem){.system = catalogue_system(name), .pieces = 1};
    if (problem->system == NULL)
        return FAIL(why, "stiff.mk has not built the model '%s'", name);
    for (size_t i = 0; i < COUNT_OF(COMPUTED); i++) {
        if (strncmp(name, COMPUTED[i].prefix, strlen(COMPUTED[i].prefix)) != 0)
            continue;
        problem->group = COMPUTED[i].group;
        problem->floor = COMPUTED[i].floor;
        problem->pieces = COMPUTED[i].pieces;
        return read_computed(problem, folder, why);
    }
    size_t count = 0;
    if (!read_rows(problem, &count, STANDARD_FILE, why))
        return false;
    problem->group = count > 0 ? STANDARD : FURTHER;
    if (count == 0 && !read_rows(problem, &count, FURTHER_FILE, why))
        return false;
    return count == problem->system->callbacks.size ||
           FAIL(why, "%s needs a row for each state of %s at t = %g",
                problem->group == STANDARD ? STANDARD_FILE : FURTHER_FILE, name,
                problem->system->t_end);
}

void problem_clear(stiff_problem *problem)
{
    free(problem->reference);
}

double problem_digits(const stiff_problem *problem, const double *y)
{
    return -log10(problem_error(problem, y, 1, problem->floor));
}

double problem_error(const stiff_problem *problem, const double *y, double rtol, double atol)
{
    double worst = 0;
    for (size_t i = 0; i < problem->system->callbacks.size; i++) {
        if (!isfinite(y[i]))
            return INFINITY;
        const double expected = problem->reference[i];
        worst = fmax(worst, fabs(y[i] - expected) / (atol + rtol * fabs(expected)));
    }
    return worst;
}
