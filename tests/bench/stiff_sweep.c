#include "stiff_sweep.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "tables/published.h"
#include "timing.h"

enum { PER_DECADE = 4, FIRST_DECADE = 1, DECADES_PER_RATIO = 3, STEADY_RUNS = 5 };
enum { HONEST_RATIO_DECADE = 6, HONEST_FIRST_DECADE = 4, HONEST_LAST_DECADE = 10 };

/* Short solves are repeated for this long, so that some run with warm caches and undisturbed. */
static const double BURST_SECONDS = 4e-4;

/* A run is timed again if it is within these factors of the best. */
static const double NEAR_TIME = 1.08, WIDE_TIME = 1.5, WIDE_STEPS = 1.2;

/* A sweep that is not whole ends at a run this long, or once it steadily has so many digits. Only
 * early rounds time again a run that is longer than the last. */
static const double PATIENCE_SECONDS = 0.2, ENOUGH_DIGITS = 10, LONG_SECONDS = 0.01;

/* NULL for a peer that is not linked. */
static const stiff_solver *solver_named(const char *name)
{
    const struct {
        const char *name;
        const stiff_solver *solver;
    } peers[] = {{"radau5", &RADAU5_SOLVER}, {"lsoda", &LSODA_SOLVER}, {"cvode", &CVODE_SOLVER},
                 {"klu", &CVODE_SOLVER},     {"msbdf", &MSBDF_SOLVER}, {"heyoka", &HEYOKA_SOLVER},
                 {"dop853", &DOP853_SOLVER}};
    for (size_t i = 0; i < COUNT_OF(peers); i++)
        if (strcmp(name, peers[i].name) == 0)
            return peers[i].solver;
    return &OUR_SOLVER;
}

bool sweep_is_whole(const stiff_sweep *sweep)
{
    return sweep->problem->floor == 0;
}

/* The solver reads each piece from `piece`. `y` has room for two states. */
static const char *solve_pieces(const stiff_solver *solver, void *state, stiff_system *piece,
                                const stiff_problem *problem, double *y)
{
    const stiff_system *whole = problem->system;
    const char *failure = NULL;
    piece->start = whole->start;
    piece->t_end = whole->t_start;
    for (int left = problem->pieces; failure == NULL && left-- > 0;) {
        piece->t_start = piece->t_end;
        piece->t_end = whole->t_end - (whole->t_end - whole->t_start) * left / problem->pieces;
        failure = solver->solve(state, y);
        if (left > 0)
            piece->start = memcpy(y + whole->callbacks.size, y, whole->callbacks.size * sizeof *y);
    }
    return failure;
}

bool solver_is_peer(const char *solver)
{
    return solver_named(solver) != &OUR_SOLVER;
}

static bool measure(stiff_run *run, const stiff_sweep *sweep, double burst, fault *why)
{
    const stiff_solver *solver = solver_named(sweep->solver);
    stiff_system piece = *sweep->problem->system;
    const stiff_task task = {sweep->solver, &piece, run->rtol, run->atol};
    void *state = solver->open(&task, why);
    if (state == NULL)
        return false;
    double *y = memory_new(2 * task.system->callbacks.size, sizeof *y);
    double spent = 0;
    do {
        const double start = seconds_of_thread();
        run->failure = solve_pieces(solver, state, &piece, sweep->problem, y);
        const double seconds = seconds_of_thread() - start;
        run->seconds = fmin(run->seconds, seconds);
        spent += seconds;
    } while (spent < burst);
    solver->close(state, &run->work);
    const bool ended = run->failure == NULL;
    run->digits = ended ? problem_digits(sweep->problem, y) : -INFINITY;
    run->excess = ended ? problem_error(sweep->problem, y, run->rtol, run->atol) : INFINITY;
    free(y);
    return true;
}

static bool sweep_one_ratio(stiff_run *runs, const stiff_sweep *sweep, double ratio, fault *why)
{
    /* Where errors have a floor, the atol that suits it is near the floor times rtol. */
    enum { NEAR_DECADES = 3 };
    bool goes_on =
        sweep_is_whole(sweep) || fabs(log10(ratio / sweep->problem->floor)) < NEAR_DECADES + 0.5;
    for (int i = 0, reached = 0; i < SWEEP_RTOLS; i++) {
        const double rtol = pow(10, -FIRST_DECADE - (double)i / PER_DECADE);
        runs[i] = (stiff_run){.rtol = rtol,
                              .atol = ratio * rtol,
                              .failure = "not tried",
                              .digits = -INFINITY,
                              .steady_digits = -INFINITY,
                              .seconds = INFINITY};
        if (goes_on && !measure(&runs[i], sweep, 0, why))
            return false;
        reached = runs[i].digits >= ENOUGH_DIGITS ? reached + 1 : 0;
        const bool is_slow = runs[i].failure == NULL && runs[i].seconds > PATIENCE_SECONDS;
        goes_on = goes_on && (sweep_is_whole(sweep) || (reached < STEADY_RUNS && !is_slow));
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
    if (solver_named(solver) == NULL)
        return FAIL(why, "%s is not linked", solver);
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
        const bool is_due = marks[i] && (widely || run->seconds < LONG_SECONDS);
        if (is_due && !measure(run, sweep, BURST_SECONDS, why))
            return false;
        if (run->digits != first_digits)
            return FAIL(why, "%s does not repeat its result on %s at rtol %.17g, atol %.17g",
                        sweep->solver, sweep->problem->system->name, run->rtol, run->atol);
    }
    return true;
}

/* A table of low order cannot reach the finest tolerances within the limit on steps, and says so.
 */
static bool is_beyond_table(const stiff_run *run)
{
    return run->work.scheme != NULL && published_find(run->work.scheme) != NULL &&
           run->failure != NULL && strcmp(run->failure, smith_message(SMITH_TOO_MANY_STEPS)) == 0;
}

const stiff_run *sweep_least_honest(const stiff_sweep *sweep)
{
    const stiff_run *runs =
        &sweep->runs[(size_t)HONEST_RATIO_DECADE / DECADES_PER_RATIO * SWEEP_RTOLS];
    const stiff_run *worst = NULL;
    for (int i = (HONEST_FIRST_DECADE - FIRST_DECADE) * PER_DECADE;
         i <= (HONEST_LAST_DECADE - FIRST_DECADE) * PER_DECADE; i++)
        if (worst == NULL || (runs[i].excess > worst->excess && !is_beyond_table(&runs[i])))
            worst = &runs[i];
    return worst;
}
