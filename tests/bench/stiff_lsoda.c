/* LSODA of Hindmarsh and Petzold, with its default settings and a dense Jacobian. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "stiff_desolve.h"
#include "stiff_solver.h"

typedef void lsoda_function(fortran_rates *rates, const int *size, double *y, double *t,
                            const double *t_end, const int *tolerance_kind, const double *rtol,
                            const double *atol, const int *task, int *outcome,
                            const int *has_options, double *reals, const int *real_count,
                            int *integers, const int *integer_count, fortran_jacobian *jacobian,
                            const int *jacobian_kind, void *user_reals, void *user_integers);

/* Places in the array of integers, and the room that both arrays keep for settings. */
enum { MOST_STEPS = 5, STEPS_TAKEN = 10, JACOBIANS_TAKEN = 12, OPTIONS = 22 };

typedef struct {
    stiff_task task;
    int size, real_count, integer_count;
    double *reals;
    int *integers;
} lsoda_state;

static lsoda_function *lsoda;

static void *open_lsoda(const stiff_task *task, fault *why)
{
    if (lsoda == NULL && !desolve_load(&lsoda, "dlsoda_", why))
        return NULL;
    const int n = (int)task->system->callbacks.size;
    lsoda_state *state = memory_new(1, sizeof *state);
    *state = (lsoda_state){*task, n, (n + 16) * n + OPTIONS, n + OPTIONS, NULL, NULL};
    state->reals = memory_new((size_t)state->real_count, sizeof *state->reals);
    state->integers = memory_new((size_t)state->integer_count, sizeof *state->integers);
    state->integers[MOST_STEPS] = STIFF_MAX_STEPS;
    return state;
}

static const char *solve_lsoda(void *opened, double *y)
{
    static const int ONE = 1; /* scalar tolerances, a plain run, options, and our dense Jacobian */
    lsoda_state *state = opened;
    const stiff_system *system = state->task.system;
    double t = system->t_start;
    int outcome = 1;
    memcpy(y, system->start, system->callbacks.size * sizeof *y);
    lsoda(system->rates, &state->size, y, &t, &system->t_end, &ONE, &state->task.rtol,
          &state->task.atol, &ONE, &outcome, &ONE, state->reals, &state->real_count,
          state->integers, &state->integer_count, system->jacobian, &ONE, NULL, NULL);
    return outcome == 2 ? NULL : "LSODA gave up";
}

static void close_lsoda(void *opened, stiff_work *work)
{
    lsoda_state *state = opened;
    *work = (stiff_work){.steps = state->integers[STEPS_TAKEN],
                         .jacobians = state->integers[JACOBIANS_TAKEN]};
    free(state->reals);
    free(state->integers);
    free(state);
}

const stiff_solver LSODA_SOLVER = {open_lsoda, solve_lsoda, close_lsoda};
