#include "stiff_tables.h"

#include <stdio.h>
#include <string.h>

enum { LABEL_WIDTH = 14, LEAST_WIDTH = 8 };

static int column_width(const stiff_group *group, size_t solver)
{
    const int length = (int)strlen(group->solvers->items[solver]);
    return 2 + (length > LEAST_WIDTH ? length : LEAST_WIDTH);
}

static void print_heading(const stiff_group *group, const char *subject)
{
    printf("\n%s: %s\n%*s", group->title, subject, LABEL_WIDTH, "");
    for (size_t i = 0; i < group->solvers->count; i++)
        printf("%*s", column_width(group, i), group->solvers->items[i]);
    printf("\n");
}

static void print_cell_label(const stiff_group *group, size_t cell)
{
    printf("%-*s%2d", LABEL_WIDTH - 2, cell_model(group, cell), cell_digits(cell));
}

static void print_entry(const stiff_group *group, size_t solver, int decimals, double value)
{
    if (isnan(value))
        printf("%*s", column_width(group, solver), "-");
    else
        printf(value < 1e6 ? "%*.*f" : "%*.*e", column_width(group, solver), decimals, value);
    if (solver + 1 == group->solvers->count)
        printf("\n");
}

static void print_times(const stiff_group *group)
{
    print_heading(group, "microseconds to 2, 4, 7 and 10 correct digits (-: not reached)");
    for (size_t cell = 0; cell < group_cell_count(group); cell++) {
        print_cell_label(group, cell);
        for (size_t i = 0; i < group->solvers->count; i++) {
            const stiff_run *run = cell_run(group, cell, i);
            print_entry(group, i, 1, run != NULL ? 1e6 * run->seconds : NAN);
        }
    }
}

static void print_speeds(const stiff_group *group, const char *rival, const char *subject)
{
    print_heading(group, subject);
    for (size_t cell = 0; cell < group_cell_count(group); cell++) {
        print_cell_label(group, cell);
        for (size_t i = 0; i < group->solvers->count; i++)
            print_entry(group, i, 2, cell_speed(group, cell, i, rival));
    }
    printf("%-*s", LABEL_WIDTH, "geometric mean");
    for (size_t i = 0; i < group->solvers->count; i++)
        print_entry(group, i, 2, group_mean_speed(group, i, rival, 0));
    printf("%-*s", LABEL_WIDTH, "least");
    for (size_t i = 0; i < group->solvers->count; i++)
        print_entry(group, i, 2, group_least_speed(group, i, rival, 0));
}

static void print_honesty(const stiff_group *group)
{
    print_heading(group, "worst |error| / (atol + rtol |y|), rtol 1e-4 to 1e-10, atol 1e-6 rtol");
    for (size_t problem = 0; problem < group->problem_count; problem++) {
        printf("%-*s", LABEL_WIDTH, group->problems[problem].system->name);
        for (size_t i = 0; i < group->solvers->count; i++)
            print_entry(group, i, 2, sweep_least_honest(group_sweep(group, problem, i))->excess);
    }
}

void tables_print_results(const stiff_group *group)
{
    const bool has_radau5 = group_find_solver(group, "radau5") < group->solvers->count;
    size_t peers = 0;
    for (size_t i = 0; i < group->solvers->count; i++)
        peers += solver_is_peer(group->solvers->items[i]);
    if (sweep_is_whole(group->sweeps))
        print_honesty(group);
    print_times(group);
    if (peers > (has_radau5 ? 1 : 0))
        print_speeds(group, NULL, "times as fast as the best peer in each cell");
    if (has_radau5)
        print_speeds(group, "radau5", "times as fast as RADAU5");
    if (group_find_solver(group, "dop853") < group->solvers->count)
        print_speeds(group, "dop853", "times as fast as DOP853");
}

static void print_winning_runs(const stiff_group *group, size_t solver)
{
    printf("\n%s: the runs of %s\n%*s  %-16s %8s %9s %6s %6s %8s %6s %6s %6s %8s %7s\n",
           group->title, group->solvers->items[solver], LABEL_WIDTH, "", "scheme", "rtol",
           "atol/rtol", "digits", "steps", "rejected", "Newton", "df/dy", "LU", "us", "ns/try");
    for (size_t cell = 0; cell < group_cell_count(group); cell++) {
        const stiff_run *run = cell_run(group, cell, solver);
        print_cell_label(group, cell);
        if (run == NULL) {
            printf("  not reached\n");
            continue;
        }
        const stiff_work *work = &run->work;
        printf("  %-16s %8.1e %9.0e %6.1f %6ld %8ld %6ld %6ld %6ld %8.1f %7.0f\n", work->scheme,
               run->rtol, run->atol / run->rtol, run->digits, work->steps, work->rejected,
               work->iterations, work->jacobians, work->factorisations, 1e6 * run->seconds,
               1e9 * run->seconds / (double)(work->steps + work->rejected));
    }
}

/* The sweep ends below what the arithmetic allows, so that refusal is no failure. */
static bool has_failed(const stiff_run *run)
{
    return run->failure != NULL &&
           strcmp(run->failure, smith_message(SMITH_TOLERANCE_TOO_SMALL)) != 0;
}

/* At finer tolerances the error may be the reference's. */
static bool has_strayed(const stiff_run *run)
{
    return run->failure == NULL && run->rtol >= 1e-10 && run->excess > SWEEP_MOST_EXCESS;
}

static void print_bad_runs(const stiff_sweep *sweep, bool (*is_bad)(const stiff_run *run),
                           const char *verdict)
{
    const stiff_run *finest = NULL;
    long count = 0;
    for (const stiff_run *run = sweep->runs; run < sweep->runs + SWEEP_RUNS; run++) {
        if (!is_bad(run))
            continue;
        count++;
        if (finest == NULL || run->atol < finest->atol)
            finest = run;
    }
    if (finest == NULL)
        return;
    printf("%s: %ld of %d runs %s, as at rtol %.1e, atol %.1e: ", sweep->problem->system->name,
           count, SWEEP_RUNS, verdict, finest->rtol, finest->atol);
    if (finest->failure != NULL)
        printf("%s\n", finest->failure);
    else
        printf("%.3g times the tolerance\n", finest->excess);
}

void tables_print_work(const stiff_group *group)
{
    for (size_t i = 0; i < group->solvers->count; i++) {
        if (solver_is_peer(group->solvers->items[i]))
            continue;
        print_winning_runs(group, i);
        for (size_t problem = 0; sweep_is_whole(group->sweeps) && problem < group->problem_count;
             problem++) {
            print_bad_runs(group_sweep(group, problem, i), has_failed, "failed");
            print_bad_runs(group_sweep(group, problem, i), has_strayed, "ended far off");
        }
    }
}
