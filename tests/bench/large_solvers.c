#include "large_solvers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "large_radau_4.h"
#include "large_radau_6.h"
#include "large_radau_8.h"
#include "stiff_desolve.h"

/* u and v take turns, so the band reaches two places to each side. */
enum { REACH = 2, WIDTH = 2 * REACH + 1 };
static const double A = 1, B = 3, ALPHA = 0.02, T_END = 10;

const char *const LARGE_SOLVER_NAMES[LARGE_SOLVERS] = {"radau5", "radau:4", "radau:6", "radau:8"};

#define STEPPER(name, NAME) \
    { \
        name##_workspace_size, name##_init, name##_use_threads, NAME##_SLOTS \
    }
static const struct {
    size_t (*workspace_size)(size_t size);
    smith_status (*init)(smith_stepper *s, void *workspace, size_t bytes,
                         const smith_system *system, const smith_linear *linear, double t,
                         const double *y);
    smith_status (*use_threads)(smith_stepper *s, int threads);
    size_t slots;
} STEPPERS[LARGE_SOLVERS] = {{0},
                             STEPPER(large_radau_4, LARGE_RADAU_4),
                             STEPPER(large_radau_6, LARGE_RADAU_6),
                             STEPPER(large_radau_8, LARGE_RADAU_8)};

static double diffusion(int size)
{
    return ALPHA * (size / 2.0 + 1) * (size / 2.0 + 1);
}

static void find_rates(int size, const double *restrict y, double *restrict f)
{
    const double d = diffusion(size), edge[] = {A, B};
    for (int i = 0; i < size; i += 2) {
        const double *left = i > 0 ? y + i - 2 : edge, *right = i + 2 < size ? y + i + 2 : edge;
        const double u = y[i], v = y[i + 1], reaction = u * u * v;
        f[i] = A + reaction - (B + 1) * u + d * (left[0] - 2 * u + right[0]);
        f[i + 1] = B * u - reaction + d * (left[1] - 2 * v + right[1]);
    }
}

/* By rows for our band and by columns for RADAU5's, which swaps the two couplings of u and v. */
static void find_band(int size, const double *restrict y, double *restrict band, bool by_rows)
{
    const double d = diffusion(size);
    for (int i = 0; i < size; i += 2, band += (size_t)2 * WIDTH) {
        const double u = y[i], v = y[i + 1], u_by_v = u * u, v_by_u = B - 2 * u * v;
        const double lines[2 * WIDTH] = {
            d, 0, 2 * u * v - (B + 1) - 2 * d, by_rows ? u_by_v : v_by_u,
            d, d, by_rows ? v_by_u : u_by_v,   -u * u - 2 * d,
            0, d};
        for (int e = 0; e < 2 * WIDTH; e++)
            band[e] = lines[e];
    }
}

static int our_rates(double t, const double *y, double *f, void *size)
{
    (void)t;
    find_rates(*(const int *)size, y, f);
    return 0;
}

static int our_band(double t, const double *y, double *band, void *size)
{
    (void)t;
    find_band(*(const int *)size, y, band, true);
    return 0;
}

static void peer_rates(const int *size, const double *t, const double *y, double *f, void *reals,
                       void *integers)
{
    (void)t, (void)reals, (void)integers;
    find_rates(*size, y, f);
}

static void peer_band(const int *size, const double *t, const double *y, const int *lower,
                      const int *upper, double *band, const int *stride, void *reals,
                      void *integers)
{
    (void)t, (void)lower, (void)upper, (void)stride, (void)reals, (void)integers;
    find_band(*size, y, band, false);
}

static smith_pattern pattern_of(large_run *run)
{
    return (smith_pattern){.layout = SMITH_BAND,
                           .size = (size_t)run->size,
                           .lower = REACH,
                           .upper = REACH,
                           .jacobian = our_band,
                           .zeroes_once = true,
                           .data = &run->size};
}

static bool solve_ours(large_run *run)
{
    const smith_pattern pattern = pattern_of(run);
    const smith_system system = {.size = pattern.size, .rhs = our_rates, .data = &run->size};
    const smith_options options = {.rtol = run->tolerance, .atol = run->tolerance};
    const size_t own = STEPPERS[run->solver].workspace_size(system.size);
    smith_linear linear;
    smith_stepper s;
    if (smith_banded_init(&linear, (char *)run->workspace + own, run->bytes - own, &pattern,
                          STEPPERS[run->solver].slots) != SMITH_OK ||
        STEPPERS[run->solver].init(&s, run->workspace, own, &system, &linear, 0, run->y) !=
            SMITH_OK ||
        STEPPERS[run->solver].use_threads(&s, run->threads) != SMITH_OK ||
        smith_solve(&s, &options, T_END) != SMITH_OK)
        return false;
    memcpy(run->y, s.y, s.size * sizeof *s.y);
    run->steps = s.statistics.steps + s.statistics.rejected;
    run->iterations = s.statistics.iterations;
    run->factorisations = s.statistics.factorisations;
    return true;
}

static radau5_function *radau5;

static int peer_reals(const large_run *run)
{
    return run->size * (WIDTH + 3 * (WIDTH + REACH) + 12) + SETTINGS;
}

static int peer_integers(const large_run *run)
{
    return 3 * run->size + SETTINGS;
}

static bool solve_peer(large_run *run)
{
    static const int NO = 0, YES = 1;
    const int real_count = peer_reals(run), integer_count = peer_integers(run);
    double *reals = run->workspace, t = 0, step = 1e-6;
    double rtol = run->tolerance, atol = run->tolerance;
    int *integers = (int *)(reals + real_count);
    int lower = REACH, upper = REACH, mass_lower = 0, mass_upper = 0, outcome = 0;
    memset(reals, 0, SETTINGS * sizeof *reals);
    memset(integers, 0, SETTINGS * sizeof *integers);
    radau5(&run->size, peer_rates, &t, run->y, &T_END, &step, &rtol, &atol, &NO, peer_band, &YES,
           &lower, &upper, NULL, &NO, &mass_lower, &mass_upper, NULL, &NO, reals, &real_count,
           integers, &integer_count, NULL, NULL, &outcome);
    run->steps = integers[TRIED];
    run->iterations = integers[SOLVES];
    run->factorisations = integers[FACTORISATIONS];
    return outcome == 1;
}

void large_run_open(large_run *run)
{
    const smith_pattern pattern = pattern_of(run);
    fault why;
    radau5 = radau5 != NULL ? radau5 : radau5_load(&why);
    if (radau5 == NULL) {
        fprintf(stderr, "%s\n", why.message);
        exit(2);
    }
    run->bytes = run->solver == 0 ? (size_t)peer_reals(run) * sizeof(double) +
                                        (size_t)peer_integers(run) * sizeof(int)
                                  : STEPPERS[run->solver].workspace_size(pattern.size) +
                                        smith_banded_size(&pattern, STEPPERS[run->solver].slots);
    run->workspace = memory_new(run->bytes, 1);
    run->y = memory_new(pattern.size, sizeof *run->y);
}

void large_run_close(large_run *run)
{
    free(run->workspace);
    free(run->y);
}

bool large_run_solve(large_run *run)
{
    for (int i = 0; i < run->size; i += 2) {
        run->y[i] = 1 + sin(2 * M_PI * (i + 2) / (run->size + 2));
        run->y[i + 1] = 3;
    }
    return run->solver == 0 ? solve_peer(run) : solve_ours(run);
}
