/* CVODE of SUNDIALS 6 or 7: BDF, with its own dense linear solver or, as "klu", with KLU. */
#include <stdlib.h>
#include <string.h>

#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunmatrix/sunmatrix_sparse.h>

#include "base/memory.h"
#include "stiff_solver.h"

/* With its default of 7 retries of a step, CVODE gives up on the Oregonator at some tolerances. */
enum { RETRIES = 50 };

typedef struct {
    const stiff_system *system;
    SUNContext context;
    N_Vector y;
    SUNMatrix matrix;
    SUNLinearSolver linear;
    void *cvode;
} cvode_state;

static int rates(double t, N_Vector y, N_Vector f, void *opened)
{
    const cvode_state *state = opened;
    return state->system->callbacks.rhs(t, NV_DATA_S(y), NV_DATA_S(f), NULL);
}

/* CVODE has zeroed the matrix. */
static int jacobian(double t, N_Vector y, N_Vector f, SUNMatrix matrix, void *opened,
                    N_Vector spare1, N_Vector spare2, N_Vector spare3)
{
    (void)f, (void)spare1, (void)spare2, (void)spare3;
    const cvode_state *state = opened;
    state->system->jacobian(NULL, &t, NV_DATA_S(y), NULL, NULL, SM_DATA_D(matrix), NULL, NULL,
                            NULL);
    return 0;
}

static int sparse_jacobian(double t, N_Vector y, N_Vector f, SUNMatrix matrix, void *opened,
                           N_Vector spare1, N_Vector spare2, N_Vector spare3)
{
    (void)f, (void)spare1, (void)spare2, (void)spare3;
    const stiff_system *system = ((const cvode_state *)opened)->system;
    sunindextype *starts = SM_INDEXPTRS_S(matrix), *columns = SM_INDEXVALS_S(matrix);
    size_t e = 0;
    for (size_t row = 0; row <= system->callbacks.size; row++)
        for (starts[row] = (sunindextype)e; e < system->entry_count && system->rows[e] == row; e++)
            columns[e] = system->columns[e];
    system->entries(t, NV_DATA_S(y), SM_DATA_S(matrix));
    return 0;
}

static bool silence(const cvode_state *state)
{
#if SUNDIALS_VERSION_MAJOR < 7
    return CVodeSetErrFile(state->cvode, NULL) == 0;
#else
    SUNLogger logger = NULL;
    return SUNContext_ClearErrHandlers(state->context) == 0 &&
           SUNContext_GetLogger(state->context, &logger) == 0 &&
           SUNLogger_SetWarningFilename(logger, "/dev/null") == 0;
#endif
}

static void release(cvode_state *state)
{
    CVodeFree(&state->cvode);
    SUNLinSolFree(state->linear);
    SUNMatDestroy(state->matrix);
    N_VDestroy(state->y);
    SUNContext_Free(&state->context);
    free(state);
}

static bool set_up(cvode_state *state, const stiff_task *task)
{
    const sunindextype size = (sunindextype)task->system->callbacks.size;
    const sunindextype entries = size + (sunindextype)task->system->entry_count;
    const bool is_sparse = strcmp(task->solver, "klu") == 0;
    if (SUNContext_Create(0, &state->context) != 0)
        return false;
    state->y = N_VNew_Serial(size, state->context);
    state->matrix = is_sparse ? SUNSparseMatrix(size, size, entries, CSR_MAT, state->context)
                              : SUNDenseMatrix(size, size, state->context);
    if (state->y == NULL || state->matrix == NULL)
        return false;
    N_VConst(0, state->y);
    state->linear =
        (is_sparse ? SUNLinSol_KLU : SUNLinSol_Dense)(state->y, state->matrix, state->context);
    void *cvode = state->cvode = CVodeCreate(CV_BDF, state->context);
    return CVodeInit(cvode, rates, task->system->t_start, state->y) == 0 &&
           CVodeSStolerances(cvode, task->rtol, task->atol) == 0 &&
           CVodeSetUserData(cvode, state) == 0 &&
           CVodeSetLinearSolver(cvode, state->linear, state->matrix) == 0 &&
           CVodeSetJacFn(cvode, is_sparse ? sparse_jacobian : jacobian) == 0 &&
           CVodeSetMaxErrTestFails(cvode, RETRIES) == 0 &&
           CVodeSetMaxNumSteps(cvode, STIFF_MAX_STEPS) == 0 && silence(state);
}

static void *open_cvode(const stiff_task *task, fault *why)
{
    cvode_state *state = memory_new(1, sizeof *state);
    state->system = task->system;
    if (set_up(state, task))
        return state;
    fault_record(why, (position){0}, "cannot set CVODE up");
    release(state);
    return NULL;
}

static const char *solve_cvode(void *opened, double *y)
{
    cvode_state *state = opened;
    const stiff_system *system = state->system;
    const size_t bytes = system->callbacks.size * sizeof *y;
    double t;
    memcpy(NV_DATA_S(state->y), system->start, bytes);
    if (CVodeReInit(state->cvode, system->t_start, state->y) != 0 ||
        CVode(state->cvode, system->t_end, state->y, &t, CV_NORMAL) < 0)
        return "CVODE gave up";
    memcpy(y, NV_DATA_S(state->y), bytes);
    return NULL;
}

static void close_cvode(void *opened, stiff_work *work)
{
    cvode_state *state = opened;
    long unsolved = 0;
    *work = (stiff_work){0};
    CVodeGetNumSteps(state->cvode, &work->steps);
    CVodeGetNumErrTestFails(state->cvode, &work->rejected);
    CVodeGetNumStepSolveFails(state->cvode, &unsolved);
    CVodeGetNumNonlinSolvIters(state->cvode, &work->iterations);
    CVodeGetNumJacEvals(state->cvode, &work->jacobians);
    CVodeGetNumLinSolvSetups(state->cvode, &work->factorisations);
    work->rejected += unsolved;
    release(state);
}

const stiff_solver CVODE_SOLVER = {open_cvode, solve_cvode, close_cvode};
