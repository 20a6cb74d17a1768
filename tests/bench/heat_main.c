/* Times each solver at the loosest tolerance that meets a goal for the largest error. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "heat.h"

enum { SIDE = 256, MOST_TOLERANCES = 65, ROUNDS = 5 };
enum { RKC, CHEBYSHEV, RKC_UNBOUNDED, EULER, FUSED_EULER, CVODE_5, CVODE_20, SOLVER_COUNT };

static const struct {
    const char *name;
    heat_solver *solve;
    bool has_tolerance;
} SOLVERS[SOLVER_COUNT] = {{"rkc", heat_rkc, true},
                           {"chebyshev", heat_chebyshev, true},
                           {"rkc, estimating the radius", heat_rkc_unbounded, true},
                           {"forward Euler", heat_euler, false},
                           {"forward Euler, fused into f", heat_fused_euler, false},
                           {"CVODE, GMRES(5)", heat_cvode_5, true},
                           {"CVODE, GMRES(20)", heat_cvode_20, true}};

static double parabola(double x)
{
    return 4 * x * (1 - x);
}

static double sine(double x)
{
    return sin(acos(-1) * x);
}

static double step(double x)
{
    return x < 0.5;
}

typedef struct {
    const char *name;
    double (*profile)(double);
    double end, goal;
} contest;

/* The targets speak of the first. The others are for rkc and chebyshev alone. */
static const contest CONTESTS[] = {
    {"parabola", parabola, 0.1, 1e-3}, {"parabola", parabola, 0.1, 1e-2},
    {"parabola", parabola, 0.1, 1e-4}, {"parabola", parabola, 0.1, 1e-5},
    {"parabola", parabola, 0.5, 1e-6}, {"one mode", sine, 0.1, 1e-3},
    {"one mode", sine, 0.1, 1e-5},     {"step", step, 0.1, 1e-3},
    {"step", step, 0.01, 1e-3}};

typedef struct {
    double tolerance, error, seconds;
    long evaluations;
} result;

static void time_run(result *r, int solver, heat_problem *p, double *u)
{
    const clock_t start = clock();
    r->evaluations = SOLVERS[solver].solve(p, r->tolerance, u);
    r->seconds = fmin(r->seconds, (double)(clock() - start) / CLOCKS_PER_SEC);
    r->error = r->evaluations >= 0 ? heat_error(p, u) : (double)INFINITY;
}

/* Tolerances fall from 30 times the goal by eighths of a decade. A run that misses widely passes
 * over half of those that an error in proportion to the tolerance would rule out. */
static result find_run(int solver, heat_problem *p, double goal, double *u)
{
    result r = {0};
    for (int k = 0; k < (SOLVERS[solver].has_tolerance ? MOST_TOLERANCES : 1); k++) {
        r = (result){.tolerance = goal * pow(10, 1.5 - k / 8.0), .seconds = (double)INFINITY};
        time_run(&r, solver, p, u);
        if (r.error <= goal)
            break;
        k += (int)fmin(4 * log10(r.error / goal), 7);
    }
    return r;
}

/* False if a solver missed the goal. Slow runs are repeated less. */
static bool hold(const contest *c, result *results, int count)
{
    heat_problem p;
    bool ok = true;
    heat_init(&p, SIDE, c->profile, c->end);
    double *u = heat_allocate(sizeof(double) * SIDE * SIDE);
    for (int k = 0; k < count; k++)
        results[k] = find_run(k, &p, c->goal, u);
    for (int round = 1; round < ROUNDS; round++)
        for (int k = 0; k < count; k++)
            if (round * results[k].seconds < 3)
                time_run(&results[k], k, &p, u);
    printf("\n%s, to t = %g, largest error %g\n", c->name, c->end, c->goal);
    for (int k = 0; k < count; k++) {
        const result *r = &results[k];
        printf("  %-28s %9.1f ms %7.2f x rkc %6ld evaluations   error %.1e", SOLVERS[k].name,
               1e3 * r->seconds, r->seconds / results[RKC].seconds, r->evaluations, r->error);
        printf(SOLVERS[k].has_tolerance ? " at tolerance %.1e\n" : "\n", r->tolerance);
        ok = ok && r->error <= c->goal;
    }
    fflush(stdout);
    free(u);
    heat_clear(&p);
    return ok;
}

static double peak_bytes(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024 * (double)usage.ru_maxrss;
}

/* How far a short run raises the resident memory, in a process of its own. */
static bool is_memory_linear(int solver, size_t side)
{
    int status = 1;
    fflush(stdout);
    const pid_t child = fork();
    if (child != 0)
        return child > 0 && waitpid(child, &status, 0) == child && status == 0;
    heat_problem p;
    heat_init(&p, side, parabola, 1e-4);
    double *u = heat_allocate(side * side * sizeof *u);
    const double before = peak_bytes();
    const bool solved = SOLVERS[solver].solve(&p, 1e-3, u) > 0 && heat_error(&p, u) < 1e-2;
    const double bytes = peak_bytes() - before, vector = (double)(side * side * sizeof *u);
    printf("  %-28s %8zu unknowns %6.1f MB %5.2f vectors\n", SOLVERS[solver].name, side * side,
           bytes / 1e6, bytes / vector);
    exit(solved && bytes < 6 * vector + 5e5 ? 0 : 1);
}

static bool report(const char *target, bool is_met)
{
    printf("%s: %s\n", is_met ? "met" : "MISSED", target);
    return is_met;
}

int main(void)
{
    static const size_t SIDES[] = {317, 548, 1000};
    result all[SOLVER_COUNT], pair[CHEBYSHEV + 1];
    bool is_linear = true;
    puts("Resident memory that a run adds");
    for (size_t i = 0; i < sizeof SIDES / sizeof *SIDES; i++)
        for (int k = CHEBYSHEV; k <= RKC_UNBOUNDED; k++)
            is_linear &= is_memory_linear(k, SIDES[i]);
    bool ok = hold(CONTESTS, all, SOLVER_COUNT);
    for (size_t i = 1; i < sizeof CONTESTS / sizeof *CONTESTS; i++)
        ok &= hold(&CONTESTS[i], pair, CHEBYSHEV + 1);
    putchar('\n');
    ok = report("every run reaches its error", ok);
    ok &= report("6 vectors and at most 0.5 MB more, from 1e5 to 1e6 unknowns", is_linear);
    ok &= report("rkc is at least 10 times as fast as forward Euler",
                 10 * all[RKC].seconds <= all[EULER].seconds);
    ok &= report("rkc is ahead of CVODE",
                 all[RKC].seconds < fmin(all[CVODE_5].seconds, all[CVODE_20].seconds));
    return !ok;
}
