#include "stiff_targets.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "command.h"

static const struct {
    const char *solver, *measure;
    double (*speed)(const stiff_group *group, size_t solver, const char *rival, int least_digits);
    double least;
} SPEED_TARGETS[] = {
    {"default", "times RADAU5, geometric mean", group_mean_speed, 6},
    {"default", "times RADAU5, weakest cell", group_least_speed, 2.5},
    {"pade:3,4", "times RADAU5, geometric mean", group_mean_speed, 3},
    {"callback", "times RADAU5, geometric mean", group_mean_speed, 1},
};

static const double MOST_COLD_SECONDS = 3, MOST_CACHED_MILLISECONDS = 30;
static const double MOST_FIRST_SECONDS = 5, MOST_TIMES_HEYOKA = 1.5, LEAST_TIMES_DOP853 = 1.2;
static const char COMMAND_MODEL[] = "tests/data/stiff/pollu.ode";
enum { LEAST_DIGITS = 4, COLD_REPEATS = 3, CACHED_REPEATS = 10 };

typedef enum { AT_LEAST, AT_MOST } bound;

static void judge(int *missed, const char *subject, const char *measure, double figure, bound kind,
                  double target)
{
    const bool met = kind == AT_LEAST ? figure >= target : figure <= target;
    printf("%-16s %-30s %8.2f  %-8s %-4g %s\n", subject, measure, figure,
           kind == AT_LEAST ? "at least" : "at most", target, met ? "met" : "missed");
    *missed += !met;
}

void targets_judge_group(int *missed, const stiff_group *group)
{
    const size_t solvers = group->solvers->count;
    const bool whole =
        group->problem_count == STANDARD_PROBLEMS && group_find_solver(group, "radau5") < solvers;
    for (size_t i = 0; whole && i < COUNT_OF(SPEED_TARGETS); i++) {
        const size_t solver = group_find_solver(group, SPEED_TARGETS[i].solver);
        if (solver < solvers)
            judge(missed, SPEED_TARGETS[i].solver, SPEED_TARGETS[i].measure,
                  SPEED_TARGETS[i].speed(group, solver, "radau5", LEAST_DIGITS), AT_LEAST,
                  SPEED_TARGETS[i].least);
    }
    for (size_t solver = 0; group->problem_count > 0 && solver < solvers; solver++) {
        double worst = 0;
        for (size_t problem = 0; problem < group->problem_count; problem++)
            worst = fmax(worst, sweep_least_honest(group_sweep(group, problem, solver))->excess);
        if (!solver_is_peer(group->solvers->items[solver]))
            judge(missed, group->solvers->items[solver], "error over tolerance", worst, AT_MOST,
                  SWEEP_MOST_EXCESS);
    }
    if (!whole && group->problem_count > 0)
        printf("The targets for speed need all five standard models, and radau5.\n");
}

void targets_judge_taylor(int *missed, const stiff_group *group)
{
    const size_t heyoka = group_find_solver(group, "heyoka");
    for (size_t first = 0; heyoka < group->solvers->count && first < group_cell_count(group);
         first += CELLS_PER_PROBLEM) {
        size_t cell = first + CELLS_PER_PROBLEM - 1;
        while (cell > first && cell_run(group, cell, heyoka) == NULL)
            cell--;
        double best = NAN;
        for (size_t i = 0; i < group->solvers->count; i++)
            if (strncmp(group->solvers->items[i], "pade:", strlen("pade:")) == 0)
                best = fmax(best, cell_speed(group, cell, i, "heyoka"));
        judge(missed, cell_model(group, cell), "time over heyoka's", 1 / best, AT_MOST,
              MOST_TIMES_HEYOKA);
    }
}

void targets_judge_explicit(int *missed, const stiff_group *group)
{
    const size_t ours = group_find_solver(group, "verner8"), solvers = group->solvers->count;
    if (group->problem_count > 0 && ours < solvers && group_find_solver(group, "dop853") < solvers)
        judge(missed, "verner8", "times DOP853, geometric mean",
              group_mean_speed(group, ours, "dop853", 0), AT_LEAST, LEAST_TIMES_DOP853);
}

/* Has `solve` use an empty cache. NULL if there is none to be had; caller frees. */
static char *new_cache(const char *folder, fault *why)
{
    char *cache = string_printf("%s/cache-XXXXXX", folder);
    if (mkdtemp(cache) != NULL && setenv("STEPSMITH_CACHE", cache, 1) == 0)
        return cache;
    fault_record(why, (position){0}, "cannot make a cache in %s: %s", folder, strerror(errno));
    free(cache);
    return NULL;
}

static bool time_solve(double *seconds, const char *program, const char *path, fault *why)
{
    string_list command = {0};
    string_list_absorb(&command, string_copy(program));
    string_list_absorb(&command, string_copy("solve"));
    string_list_absorb(&command, string_copy(path));
    *seconds = INFINITY;
    const bool ok = command_time(seconds, &command, 1, seconds_of_children, why);
    string_list_clear(&command);
    return ok;
}

/* A first model puts the runtime in the cache. */
bool targets_judge_first_solves(int *missed, const stiff_group *group, const char *program,
                                const char *folder, fault *why)
{
    if (group->problem_count == 0)
        return true;
    double seconds = 0;
    char *cache = new_cache(folder, why);
    bool ok = cache != NULL && time_solve(&seconds, program, COMMAND_MODEL, why);
    for (size_t i = 0; ok && i < group->problem_count; i++) {
        const char *name = group->problems[i].system->name;
        char *path = string_printf("%s/stiff/models/%s.ode", folder, name);
        ok = time_solve(&seconds, program, path, why);
        if (ok)
            judge(missed, name, "seconds of a first solve", seconds, AT_MOST, MOST_FIRST_SECONDS);
        free(path);
    }
    if (cache != NULL)
        directory_remove(cache);
    free(cache);
    return ok;
}

static bool time_in_new_cache(double *cold, double *cached, const string_list *command,
                              const char *folder, fault *why)
{
    char *cache = new_cache(folder, why);
    if (cache == NULL)
        return false;
    const bool ok = command_time(cold, command, 1, seconds_now, why) &&
                    command_time(cached, command, CACHED_REPEATS, seconds_now, why);
    directory_remove(cache);
    free(cache);
    return ok;
}

bool targets_judge_command(int *missed, const char *program, const char *folder, fault *why)
{
    string_list command = {0};
    string_list_absorb(&command, string_copy(program));
    string_list_absorb(&command, string_copy("solve"));
    string_list_absorb(&command, string_copy(COMMAND_MODEL));
    double cold = INFINITY, cached = INFINITY;
    bool ok = true;
    for (int i = 0; ok && i < COLD_REPEATS; i++)
        ok = time_in_new_cache(&cold, &cached, &command, folder, why);
    string_list_clear(&command);
    if (!ok)
        return false;
    judge(missed, "solve pollu.ode", "seconds, the first time", cold, AT_MOST, MOST_COLD_SECONDS);
    judge(missed, "solve pollu.ode", "milliseconds, from the cache", 1e3 * cached, AT_MOST,
          MOST_CACHED_MILLISECONDS);
    return true;
}
