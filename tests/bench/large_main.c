/* Times the Brusselator against its targets; see docs/speed.md.
 * usage: bench-large PROGRAM FOLDER SIZE... */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/files.h"
#include "base/memory.h"
#include "base/process.h"
#include "large_solvers.h"
#include "timing.h"

enum { MOST_SIZES = 8, ROUNDS = 7, CONFIRMATIONS = 2, FIRST_QUARTER = 8, LAST_QUARTER = 48 };
static const double ERROR_WANTED = 1e-7, ROUND_SECONDS = 0.1;

typedef struct {
    large_run run;
    double error, seconds[2]; /* on one thread and on two */
} cell;

static double error_of(large_run *run, double tolerance, const double *reference)
{
    double worst = 0;
    run->tolerance = tolerance;
    if (!large_run_solve(run))
        return INFINITY;
    for (int i = 0; i < run->size; i++)
        worst = fmax(worst, fabs(run->y[i] / reference[i] - 1));
    return worst;
}

/* The loosest tolerance that reaches the error, and whose next tighter ones do too. */
static void choose_tolerance(cell *own, const double *reference)
{
    int passes = 0, quarter = FIRST_QUARTER;
    for (; passes <= CONFIRMATIONS && quarter <= LAST_QUARTER; quarter++)
        passes = error_of(&own->run, pow(10, -quarter / 4.0), reference) <= ERROR_WANTED
                     ? passes + 1
                     : 0;
    own->error = error_of(&own->run, pow(10, -(quarter - passes) / 4.0), reference);
}

static void set_up(cell *cells, int size)
{
    large_run reference = {
        .solver = LARGE_SOLVERS - 1, .size = size, .threads = 1, .tolerance = 1e-10};
    large_run_open(&reference);
    if (!large_run_solve(&reference))
        exit(2);
    for (int solver = 0; solver < LARGE_SOLVERS; solver++) {
        cells[solver] =
            (cell){{.solver = solver, .size = size, .threads = 1}, 0, {INFINITY, INFINITY}};
        large_run_open(&cells[solver].run);
        choose_tolerance(&cells[solver], reference.y);
    }
    large_run_close(&reference);
}

static void time_cell(cell *own)
{
    for (int threads = 1; threads <= (own->run.solver > 0 ? 2 : 1); threads++) {
        own->run.threads = threads;
        for (const double until = seconds_now() + ROUND_SECONDS; seconds_now() < until;) {
            const double start = seconds_now();
            if (large_run_solve(&own->run) && own->error <= ERROR_WANTED)
                own->seconds[threads - 1] = fmin(own->seconds[threads - 1], seconds_now() - start);
        }
    }
}

static void print_cell(const cell *own)
{
    const large_run *run = &own->run;
    printf("%8d %-8s %8.1e %8.1e %6ld %6ld %6ld %9.2f", run->size, LARGE_SOLVER_NAMES[run->solver],
           run->tolerance, own->error, run->steps, run->iterations, run->factorisations,
           1e3 * own->seconds[0]);
    if (run->solver > 0)
        printf(" %9.2f", 1e3 * own->seconds[1]);
    printf(" %*.2f\n", run->solver > 0 ? 7 : 17, (double)run->bytes / 1e6);
}

static int report(const char *what, int size, double value, double target, bool at_least)
{
    const bool met = at_least ? value >= target : value <= target;
    printf("%-46s %7d %7.2f   %s %g%s\n", what, size, value, at_least ? "at least" : "at most",
           target, met ? "" : "  missed");
    return !met;
}

/* Our fastest scheme on so many threads. */
static const cell *best_of(const cell *cells, int threads)
{
    const cell *best = &cells[1];
    for (int solver = 2; solver < LARGE_SOLVERS; solver++)
        best =
            cells[solver].seconds[threads - 1] < best->seconds[threads - 1] ? &cells[solver] : best;
    return best;
}

static int judge(const cell *cells, const cell *smaller)
{
    const cell *best = best_of(cells, 1);
    const int size = best->run.size;
    int missed = report("speed over RADAU5, on one thread", size,
                        cells->seconds[0] / best->seconds[0], 1, true);
    missed += report("speed on two threads over one", size,
                     best->seconds[0] / best_of(cells, 2)->seconds[1], 1.5, true);
    if (smaller == NULL || 10 * smaller->run.size != size)
        return missed;
    missed += report("time over that of a tenth the size", size,
                     best->seconds[0] / best_of(smaller, 1)->seconds[0], 12, false);
    return missed + report("memory over that of a tenth the size", size,
                           (double)best->run.bytes / (double)smaller[best->run.solver].run.bytes,
                           12, false);
}

/* With an empty cache, and no step to take. */
static double seconds_to_compile(const char *program, const char *folder)
{
    string_list command = {0};
    process_result result;
    fault why;
    char *cache = string_printf("%s/cache", folder);
    directory_remove(cache);
    setenv("STEPSMITH_CACHE", cache, 1);
    string_list_absorb(&command, string_copy(program));
    string_list_split(&command, "solve tests/data/large/brusselator.ode --to 0", " ");
    const double start = seconds_now();
    const bool ok = process_capture(&result, &command, "", &why) && result.status == 0;
    const double seconds = seconds_now() - start;
    process_result_clear(&result);
    string_list_clear(&command);
    free(cache);
    return ok ? seconds : INFINITY;
}

int main(int count, char **words)
{
    static cell cells[MOST_SIZES][LARGE_SOLVERS];
    const int sizes = count - 3;
    if (sizes < 1 || sizes > MOST_SIZES)
        return 2;
    for (int k = 0; k < sizes; k++)
        set_up(cells[k], (int)strtol(words[3 + k], NULL, 10) / 2 * 2);
    for (int round = 0; round < ROUNDS; round++)
        for (int k = 0; k < sizes * LARGE_SOLVERS; k++)
            time_cell(&cells[k / LARGE_SOLVERS][k % LARGE_SOLVERS]);
    puts("unknowns solver       rtol    error  steps  iter.     LU        ms   ms on 2      MB");
    for (int k = 0; k < sizes * LARGE_SOLVERS; k++)
        print_cell(&cells[k / LARGE_SOLVERS][k % LARGE_SOLVERS]);
    int missed = 0;
    for (int k = 0; k < sizes; k++)
        missed += judge(cells[k], k > 0 ? cells[k - 1] : NULL);
    missed += report("seconds to emit and compile a model", 10000,
                     seconds_to_compile(words[1], words[2]), 10, false);
    for (int k = 0; k < sizes * LARGE_SOLVERS; k++)
        large_run_close(&cells[k / LARGE_SOLVERS][k % LARGE_SOLVERS].run);
    return missed > 0;
}
