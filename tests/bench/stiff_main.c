/* Measures our stiff steppers beside their peers; docs/speed.md has the method.
 * usage: stiff full|quick PROGRAM FOLDER MODEL... -- SOLVER...
 * Exits with 1 if a target is missed, and with 2 if it could not measure. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "stiff_files.h"
#include "stiff_tables.h"
#include "stiff_targets.h"

enum { WIDE_ROUNDS = 2, PLOT_ROUNDS = 4, QUICK_ROUNDS = 20, FULL_ROUNDS = 30 };

static const int PLOT_DIGITS[] = {2, 3, 4, 5, 6, 7, 8, 9, 10, 11};

typedef struct {
    bool quick;
    const char *program, *folder;
    string_list solvers;
    stiff_group groups[GROUPS];
} benchmark;

static bool add_problem(benchmark *b, const char *name, fault *why)
{
    stiff_problem problem;
    const bool ok = problem_read(&problem, name, b->folder, why);
    stiff_group *group = &b->groups[problem.group];
    *APPEND(group->problems, group->problem_count) = problem;
    return ok;
}

static bool read_arguments(benchmark *b, int count, char **words, fault *why)
{
    int at = 4;
    b->folder = count > 3 ? words[3] : NULL;
    for (; at < count && strcmp(words[at], "--") != 0; at++)
        if (!add_problem(b, words[at], why))
            return false;
    if (at == 4 || at + 1 >= count)
        return FAIL(why, "usage: stiff full|quick PROGRAM FOLDER MODEL... -- SOLVER...");
    while (++at < count)
        string_list_absorb(&b->solvers, string_copy(words[at]));
    b->quick = strcmp(words[1], "quick") == 0;
    b->program = words[2];
    return true;
}

static bool sweep_group(stiff_group *group, fault *why)
{
    const size_t solvers = group->solvers->count;
    group->sweeps = memory_new(group_sweep_count(group), sizeof *group->sweeps);
    for (size_t i = 0; i < group_sweep_count(group); i++)
        if (!sweep_init(&group->sweeps[i], group->solvers->items[i % solvers],
                        &group->problems[i / solvers], why))
            return false;
    return true;
}

/* Every round visits every solver, so that a busy spell of the machine favours none. */
static bool time_round(benchmark *b, int round, fault *why)
{
    const bool for_plots = !b->quick && round < PLOT_ROUNDS;
    const int *digits = for_plots ? PLOT_DIGITS : CELL_DIGITS;
    const size_t count = for_plots ? COUNT_OF(PLOT_DIGITS) : CELLS_PER_PROBLEM;
    for (stiff_group *group = b->groups; group < b->groups + GROUPS; group++)
        for (size_t i = 0; i < group_sweep_count(group); i++)
            if (!sweep_refine(&group->sweeps[i], digits, count, round < WIDE_ROUNDS, why))
                return false;
    return true;
}

static bool measure(benchmark *b, fault *why)
{
    bool ok = true;
    for (stiff_group *group = b->groups; ok && group < b->groups + GROUPS; group++)
        ok = sweep_group(group, why);
    for (int round = 0; ok && round < (b->quick ? QUICK_ROUNDS : FULL_ROUNDS); round++)
        ok = time_round(b, round, why);
    return ok;
}

static bool write_files(const benchmark *b, fault *why)
{
    file_set files = {0};
    const int *digits = b->quick ? CELL_DIGITS : PLOT_DIGITS;
    const size_t count = b->quick ? CELLS_PER_PROBLEM : COUNT_OF(PLOT_DIGITS);
    bool ok = true;
    for (const stiff_group *group = b->groups; ok && group < b->groups + GROUPS; group++) {
        if (group->problem_count == 0)
            continue;
        files_add_tables(&files, group);
        ok = files_add_plot(&files, group, digits, count, why);
    }
    ok = ok && file_set_write(&files, b->folder, why);
    file_set_clear(&files);
    return ok;
}

static bool report(int *missed, const benchmark *b, fault *why)
{
    for (const stiff_group *group = b->groups; group < b->groups + GROUPS; group++) {
        if (group->problem_count == 0)
            continue;
        tables_print_work(group);
        tables_print_results(group);
    }
    printf("\nTargets\n");
    targets_judge_group(missed, &b->groups[STANDARD]);
    targets_judge_taylor(missed, &b->groups[NONSTIFF]);
    targets_judge_explicit(missed, &b->groups[NONSTIFF]);
    for (const stiff_group *group = b->groups + LARGER; group < b->groups + GROUPS; group++)
        if (!targets_judge_first_solves(missed, group, b->program, b->folder, why))
            return false;
    return b->quick || b->groups[STANDARD].problem_count == 0 ||
           targets_judge_command(missed, b->program, b->folder, why);
}

static void benchmark_clear(benchmark *b)
{
    for (stiff_group *group = b->groups; group < b->groups + GROUPS; group++) {
        for (size_t i = 0; i < group->problem_count; i++)
            problem_clear(&group->problems[i]);
        free(group->problems);
        free(group->sweeps);
    }
    string_list_clear(&b->solvers);
}

int main(int count, char **words)
{
    benchmark b = {0};
    b.groups[STANDARD] =
        (stiff_group){.title = "Standard models", .file_stem = "stiff", .solvers = &b.solvers};
    b.groups[FURTHER] = (stiff_group){
        .title = "Further models", .file_stem = "stiff_further", .solvers = &b.solvers};
    b.groups[LARGER] =
        (stiff_group){.title = "Larger models", .file_stem = "larger", .solvers = &b.solvers};
    b.groups[NONSTIFF] = (stiff_group){
        .title = "Models that are not stiff", .file_stem = "nonstiff", .solvers = &b.solvers};
    fault why;
    int missed = 0;
    const bool ok = read_arguments(&b, count, words, &why) && measure(&b, &why) &&
                    write_files(&b, &why) && report(&missed, &b, &why);
    benchmark_clear(&b);
    if (!ok)
        fprintf(stderr, "stiff: %s\n", why.message);
    return ok ? missed > 0 : 2;
}
