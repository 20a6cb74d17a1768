/* GSL's msbdf, through its standard driver. */
#include <stdlib.h>
#include <string.h>

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>

#include "base/memory.h"
#include "stiff_solver.h"

typedef struct {
    const stiff_system *system;
    gsl_odeiv2_system callbacks;
    gsl_odeiv2_driver *driver;
} msbdf_state;

/* msbdf makes no use of df/dt. */
static int jacobian(double t, const double *y, double *matrix, double *time_slope, void *opened)
{
    const smith_system *callbacks = &((const msbdf_state *)opened)->system->callbacks;
    memset(matrix, 0, callbacks->size * callbacks->size * sizeof *matrix);
    memset(time_slope, 0, callbacks->size * sizeof *time_slope);
    return callbacks->jacobian(t, y, matrix, NULL);
}

static void *open_msbdf(const stiff_task *task, fault *why)
{
    const smith_system *callbacks = &task->system->callbacks;
    msbdf_state *state = memory_new(1, sizeof *state);
    gsl_set_error_handler_off();
    state->system = task->system;
    state->callbacks = (gsl_odeiv2_system){callbacks->rhs, jacobian, callbacks->size, state};
    state->driver = gsl_odeiv2_driver_alloc_y_new(&state->callbacks, gsl_odeiv2_step_msbdf,
                                                  STIFF_FIRST_STEP, task->atol, task->rtol);
    if (state->driver == NULL) {
        fault_record(why, (position){0}, "cannot set GSL's driver up");
        free(state);
        return NULL;
    }
    gsl_odeiv2_driver_set_nmax(state->driver, STIFF_MAX_STEPS);
    return state;
}

static const char *solve_msbdf(void *opened, double *y)
{
    msbdf_state *state = opened;
    const stiff_system *system = state->system;
    double t = system->t_start;
    memcpy(y, system->start, system->callbacks.size * sizeof *y);
    gsl_odeiv2_driver_reset_hstart(state->driver, STIFF_FIRST_STEP);
    const int status = gsl_odeiv2_driver_apply(state->driver, &t, system->t_end, y);
    return status == GSL_SUCCESS ? NULL : gsl_strerror(status);
}

static void close_msbdf(void *opened, stiff_work *work)
{
    msbdf_state *state = opened;
    *work = (stiff_work){.steps = (long)state->driver->n,
                         .rejected = (long)state->driver->e->failed_steps};
    gsl_odeiv2_driver_free(state->driver);
    free(state);
}

const stiff_solver MSBDF_SOLVER = {open_msbdf, solve_msbdf, close_msbdf};
