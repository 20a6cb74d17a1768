/* Hairer and Wanner's RADAU5 with its default settings. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "stiff_desolve.h"
#include "stiff_solver.h"

typedef struct {
    stiff_task task;
    int size, real_count, integer_count;
    double *reals;
    int *integers;
} radau5_state;

static radau5_function *radau5;

static void *open_radau5(const stiff_task *task, fault *why)
{
    radau5 = radau5 != NULL ? radau5 : radau5_load(why);
    if (radau5 == NULL)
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
