#include "stiff_sweep.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "timing.h"

enum { PER_DECADE = 4, FIRST_DECADE = 1, DECADES_PER_RATIO = 3, STEADY_RUNS = 5 };
enum { HONEST_RATIO_DECADE = 6, HONEST_FIRST_DECADE = 4, HONEST_LAST_DECADE = 10 };

/* Short solves are repeated for this long, so that some run with warm caches and undisturbed. */
static const double BURST_SECONDS = 4e-4;

/* A run is timed again if it is within these factors of the best. */
static const double NEAR_TIME = 1.08, WIDE_TIME = 1.5, WIDE_STEPS = 1.2;

static const stiff_solver *solver_named(const char *name)
{
    if (strcmp(name, "radau5") == 0)
        return &RADAU5_SOLVER;
    if (strcmp(name, "cvode") == 0)
        return &CVODE_SOLVER;
    return strcmp(name, "msbdf") == 0 ? &MSBDF_SOLVER : &OUR_SOLVER;
}

bool solver_is_peer(const char *solver)
{
    return solver_named(solver) != &OUR_SOLVER;
}

static bool measure(stiff_run *run, const stiff_sweep *sweep, double burst, fault *why)
{
    const stiff_solver *solver = solver_named(sweep->solver);
    const stiff_task task = {sweep->solver, sweep->problem->system, run->rtol, run->atol};
    void *state = solver->open(&task, why);
    if (state == NULL)
        return false;
    double *y = memory_new(task.system->callbacks.size, sizeof *y);
    double spent = 0;
    do {
        const double start = seconds_now();
        run->failure = solver->solve(state, y);
        const double seconds = seconds_now() - start;
        run->seconds = fmin(run->seconds, seconds);
        spent += seconds;
    } while (spent < burst);
    solver->close(state, &run->work);
    const bool ended = run->failure == NULL;
    run->digits = ended ? -log10(problem_error(sweep->problem, y, 1, 0)) : -INFINITY;
    run->excess = ended ? problem_error(sweep->problem, y, run->rtol, run->atol) : INFINITY;
    free(y);
    return true;
}

static bool sweep_one_ratio(stiff_run *runs, const stiff_sweep *sweep, double ratio, fault *why)
{
    for (int i = 0; i < SWEEP_RTOLS; i++) {
        const double rtol = pow(10, -FIRST_DECADE - (double)i / PER_DECADE);
        runs[i] = (stiff_run){
            .rtol = rtol, .atol = ratio * rtol, .steady_digits = -INFINITY, .seconds = INFINITY};
        if (!measure(&runs[i], sweep, 0, why))
            return false;
    }
    for (int i = 0; i + STEADY_RUNS <= SWEEP_RTOLS; i++) {
        runs[i].steady_digits = runs[i].digits;
        for (int next = 1; next < STEADY_RUNS; next++)
            runs[i].steady_digits = fmin(runs[i].steady_digits, runs[i + next].digits);
    }
    return true;
}

bool sweep_init(stiff_sweep *sweep, const char *solver, const stiff_problem *problem, fault *why)
{
    sweep->solver = solver;
    sweep->problem = problem;
    for (size_t i = 0; i < SWEEP_RATIOS; i++)
        if (!sweep_one_ratio(&sweep->runs[i * SWEEP_RTOLS], sweep,
                             pow(10, -(double)i * DECADES_PER_RATIO), why))
            return false;
    return true;
}

const stiff_run *sweep_cell(const stiff_sweep *sweep, int digits)
{
    const stiff_run *best = NULL;
    for (const stiff_run *run = sweep->runs; run < sweep->runs + SWEEP_RUNS; run++)
        if (run->steady_digits >= digits && (best == NULL || run->seconds < best->seconds))
            best = run;
    return best;
}

static void mark_candidates(bool *marks, const stiff_sweep *sweep, int digits, bool widely)
{
    const stiff_run *best = sweep_cell(sweep, digits);
    if (best == NULL)
        return;
    for (size_t i = 0; i < SWEEP_RUNS; i++) {
        const stiff_run *run = &sweep->runs[i];
        const bool fast = run->seconds <= (widely ? WIDE_TIME : NEAR_TIME) * best->seconds;
        /* No noise touches the count of steps. */
        const double steps = (widely ? WIDE_STEPS : 1) * (double)best->work.steps;
        if (run->steady_digits >= digits && (fast || (double)run->work.steps <= steps))
            marks[i] = true;
    }
}

bool sweep_refine(stiff_sweep *sweep, const int *digits, size_t count, bool widely, fault *why)
{
    bool marks[SWEEP_RUNS] = {false};
    for (size_t i = 0; i < count; i++)
        mark_candidates(marks, sweep, digits[i], widely);
    for (size_t i = 0; i < SWEEP_RUNS; i++) {
        stiff_run *run = &sweep->runs[i];
        const double first_digits = run->digits;
        if (marks[i] && !measure(run, sweep, BURST_SECONDS, why))
            return false;
        if (run->digits != first_digits)
            return FAIL(why, "%s does not repeat its result on %s at rtol %.17g, atol %.17g",
                        sweep->solver, sweep->problem->system->name, run->rtol, run->atol);
    }
    return true;
}

const stiff_run *sweep_least_honest(const stiff_sweep *sweep)
{
    const stiff_run *runs =
        &sweep->runs[(size_t)HONEST_RATIO_DECADE / DECADES_PER_RATIO * SWEEP_RTOLS];
    const stiff_run *worst = NULL;
    for (int i = (HONEST_FIRST_DECADE - FIRST_DECADE) * PER_DECADE;
         i <= (HONEST_LAST_DECADE - FIRST_DECADE) * PER_DECADE; i++)
        if (worst == NULL || runs[i].excess > worst->excess)
            worst = &runs[i];
    return worst;
}
