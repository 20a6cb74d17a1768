#include "stiff_targets.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/memory.h"
#include "command.h"

static const struct {
    const char *solver, *measure;
    double (*speed)(const stiff_group *group, size_t solver, const char *rival);
    double least;
} SPEED_TARGETS[] = {
    {"default", "times RADAU5, geometric mean", group_mean_speed, 6},
    {"default", "times RADAU5, weakest cell", group_least_speed, 2.5},
    {"pade:3,4", "times RADAU5, geometric mean", group_mean_speed, 3},
    {"callback", "times RADAU5, geometric mean", group_mean_speed, 1},
};

static const double MOST_COLD_SECONDS = 3, MOST_CACHED_MILLISECONDS = 30;
static const char COMMAND_MODEL[] = "tests/data/stiff/pollu.ode";
enum { COLD_REPEATS = 3, CACHED_REPEATS = 10 };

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
                  SPEED_TARGETS[i].speed(group, solver, "radau5"), AT_LEAST,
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
    if (!whole)
        printf("The targets for speed need all five standard models, and radau5.\n");
}

static bool time_in_new_cache(double *cold, double *cached, const string_list *command,
                              const char *folder, fault *why)
{
    char *cache = string_printf("%s/cache-XXXXXX", folder);
    bool ok = (mkdtemp(cache) != NULL && setenv("STEPSMITH_CACHE", cache, 1) == 0) ||
              FAIL(why, "cannot make a cache in %s: %s", folder, strerror(errno));
    ok = ok && command_time(cold, command, 1, seconds_now, why) &&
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
