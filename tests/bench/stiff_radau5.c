/* Hairer and Wanner's RADAU5 with its default settings, from the library of R's deSolve package at
 * STIFF_DESOLVE. R itself is never started. */
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "stiff_solver.h"

typedef void radau5_function(const int *size, fortran_rates *rates, double *t, double *y,
                             const double *t_end, double *step, double *rtol, double *atol,
                             const int *tolerances_are_arrays, fortran_jacobian *jacobian,
                             const int *has_jacobian, int *lower, int *upper, void *mass,
                             const int *has_mass, int *mass_lower, int *mass_upper, void *output,
                             const int *has_output, double *reals, const int *real_count,
                             int *integers, const int *integer_count, void *user_reals,
                             void *user_integers, int *outcome);

/* Both work arrays open with settings. These are places in the one of integers. */
enum { STEP_LIMIT = 1, JACOBIANS = 14, TRIED, ACCEPTED, FACTORISATIONS = 18, SOLVES, SETTINGS };

typedef struct {
    stiff_task task;
    int size, real_count, integer_count;
    double *reals;
    int *integers;
} radau5_state;

static radau5_function *radau5;

/* deSolve reports a failure through this function of R, which would crash with R not running. */
void Rprintf(const char *format, ...);
void Rprintf(const char *format, ...)
{
    (void)format;
}

static bool load_radau5(fault *why)
{
    void *library = dlopen(STIFF_DESOLVE, RTLD_NOW);
    void *symbol = library != NULL ? dlsym(library, "radau5_") : NULL;
    memcpy(&radau5, &symbol, sizeof symbol);
    return symbol != NULL || FAIL(why, "cannot load RADAU5: %s", dlerror());
}

static void *open_radau5(const stiff_task *task, fault *why)
{
    if (radau5 == NULL && !load_radau5(why))
        return NULL;
    const int n = (int)task->system->callbacks.size;
    radau5_state *state = memory_new(1, sizeof *state);
    *state = (radau5_state){*task, n, (4 * n + 12) * n + SETTINGS, 3 * n + SETTINGS, NULL, NULL};
    /* RADAU5 never writes to the Jacobian, so its zeros are set here, once. */
    state->reals = memory_new((size_t)state->real_count, sizeof *state->reals);
    state->integers = memory_new((size_t)state->integer_count, sizeof *state->integers);
    state->integers[STEP_LIMIT] = STIFF_MAX_STEPS;
    return state;
}

static const char *solve_radau5(void *opened, double *y)
{
    static const int NO = 0, YES = 1;
    radau5_state *state = opened;
    const stiff_system *system = state->task.system;
    double t = system->t_start, step = STIFF_FIRST_STEP;
    double rtol = state->task.rtol, atol = state->task.atol;
    int lower = state->size, upper = state->size, mass_lower = 0, mass_upper = 0, outcome = 0;
    memcpy(y, system->start, system->callbacks.size * sizeof *y);
    radau5(&state->size, system->rates, &t, y, &system->t_end, &step, &rtol, &atol, &NO,
           system->jacobian, &YES, &lower, &upper, NULL, &NO, &mass_lower, &mass_upper, NULL, &NO,
           state->reals, &state->real_count, state->integers, &state->integer_count, NULL, NULL,
           &outcome);
    return outcome == 1 ? NULL : "RADAU5 gave up";
}

static void close_radau5(void *opened, stiff_work *work)
{
    radau5_state *state = opened;
    const int *counts = state->integers;
    *work = (stiff_work){.steps = counts[ACCEPTED],
                         .rejected = counts[TRIED] - counts[ACCEPTED],
                         .iterations = counts[SOLVES],
                         .jacobians = counts[JACOBIANS],
                         .factorisations = counts[FACTORISATIONS]};
    free(state->reals);
    free(state->integers);
    free(state);
}

const stiff_solver RADAU5_SOLVER = {open_radau5, solve_radau5, close_radau5};
