#include "smith_petsc.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "smith_petsc_shifted.h"

_Static_assert(_Generic((PetscScalar)0, smith_real : 1, default : 0),
               "PETSc's scalars must be real, and the same as smith_real");

/* Longer than one rank should lag behind the others within a callback. */
enum { FAILURE_TIMEOUT_SECONDS = 10 };

static smith_real reduce(smith_real x, bool largest, void *data)
{
    const smith_petsc *adapter = data;
    MPI_Allreduce(MPI_IN_PLACE, &x, 1, MPIU_REAL, largest ? MPIU_MAX : MPIU_SUM, adapter->ranks);
    return x;
}

/* For a rank that has failed: the others may be waiting for it somewhere else. */
static void wait_or_abort(const smith_petsc *adapter, MPI_Request *request, PetscErrorCode error)
{
    const double deadline = MPI_Wtime() + adapter->failure_timeout;
    int has_ended = 0;
    while (!has_ended && MPI_Wtime() < deadline)
        MPI_Request_get_status(*request, &has_ended, MPI_STATUS_IGNORE);
    if (has_ended)
        return;
    fprintf(stderr,
            "smith_petsc: this rank has error %d, and the others have not joined it in %g s, so "
            "the job is aborted\n",
            (int)error, (double)adapter->failure_timeout);
    MPI_Abort(adapter->ranks, (int)error);
}

/* Collective. Shares any rank's error, and gives what a callback of the stepper returns. */
static int agree(smith_petsc *adapter, PetscErrorCode error)
{
    int worst = abs((int)error);
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, &worst, 1, MPI_INT, MPI_MAX, adapter->verdicts, &request);
    if (error != 0)
        wait_or_abort(adapter, &request, error);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    adapter->error = (PetscErrorCode)worst;
    return worst != 0 ? -1 : 0;
}

/* After an error nothing more is tried, since PETSc's objects may be in any state. */
#define ON_ALL_RANKS(adapter, call) ((adapter)->error != 0 ? -1 : agree(adapter, call))

/* The stepper's arrays are copied, since a ghosted vector needs room beyond its own entries. */
static PetscErrorCode load(smith_real *values, Vec vector, size_t size)
{
    const PetscScalar *own = NULL;
    PetscCall(VecGetArrayRead(vector, &own));
    memcpy(values, own, size * sizeof *values);
    return VecRestoreArrayRead(vector, &own);
}

static PetscErrorCode call_rates(const smith_petsc *adapter, smith_real t, const smith_real *y,
                                 smith_real *f)
{
    const smith_petsc_problem *problem = &adapter->problem;
    PetscCall(smith_petsc_store(adapter->y, y));
    const PetscErrorCode error = problem->rates(t, adapter->y, adapter->f, problem->data);
    return error != 0 ? error : load(f, adapter->f, adapter->system.size);
}

static int rates(smith_real t, const smith_real *y, smith_real *f, void *data)
{
    smith_petsc *adapter = data;
    return ON_ALL_RANKS(adapter, call_rates(adapter, t, y, f));
}

static PetscErrorCode call_series(smith_petsc *adapter, smith_series t, const smith_series *y,
                                  smith_series *f)
{
    const smith_petsc_problem *problem = &adapter->problem;
    PetscScalar *values = NULL;
    for (int k = 0; k < t.terms; k++) {
        if (adapter->series_y[k] == NULL) {
            PetscCall(VecDuplicate(problem->like, &adapter->series_y[k]));
            PetscCall(VecDuplicate(problem->like, &adapter->series_f[k]));
        }
        PetscCall(VecGetArray(adapter->series_y[k], &values));
        for (size_t i = 0; i < adapter->system.size; i++)
            values[i] = y[i].c[k];
        PetscCall(VecRestoreArray(adapter->series_y[k], &values));
    }
    PetscCall(problem->series(t, adapter->series_y, adapter->series_f, problem->data));
    for (int k = 0; k < t.terms; k++) {
        PetscCall(VecGetArray(adapter->series_f[k], &values));
        for (size_t i = 0; i < adapter->system.size; i++) {
            f[i].terms = t.terms;
            f[i].c[k] = values[i];
        }
        PetscCall(VecRestoreArray(adapter->series_f[k], &values));
    }
    return 0;
}

static int series(smith_series t, const smith_series *y, smith_series *f, void *data)
{
    smith_petsc *adapter = data;
    return ON_ALL_RANKS(adapter, call_series(adapter, t, y, f));
}

static PetscErrorCode call_radius(const smith_petsc *adapter, smith_real t, const smith_real *y,
                                  PetscReal *radius)
{
    PetscCall(smith_petsc_store(adapter->y, y));
    return adapter->problem.spectral_radius(t, adapter->y, radius, adapter->problem.data);
}

/* After an error the next call of f ends the run. */
static smith_real spectral_radius(smith_real t, const smith_real *y, void *data)
{
    smith_petsc *adapter = data;
    PetscReal radius = 0;
    return ON_ALL_RANKS(adapter, call_radius(adapter, t, y, &radius)) == 0 ? radius : 0;
}

static PetscErrorCode call_jacobian(const smith_petsc *adapter, const smith_point *at,
                                    bool *is_finite)
{
    const smith_petsc_problem *problem = &adapter->problem;
    PetscInt first = 0, end = 0;
    PetscCall(smith_petsc_store(adapter->y, at->y));
    const PetscErrorCode error =
        problem->jacobian(at->t, adapter->y, problem->matrix, problem->data);
    if (error != 0)
        return error;
    PetscCall(MatGetOwnershipRange(problem->matrix, &first, &end));
    for (PetscInt i = first; i < end; i++) {
        row_size size = {0, 0};
        PetscCall(row_size_add(&size, problem->matrix, i, 1));
        *is_finite = *is_finite && isfinite(size.whole);
    }
    return 0;
}

/* An infinite entry would make Newton's corrections vanish, as if it had converged. */
static smith_status linearise(void *work, const smith_point *at)
{
    smith_petsc *adapter = work;
    bool is_finite = true;
    if (ON_ALL_RANKS(adapter, call_jacobian(adapter, at, &is_finite)) != 0)
        return SMITH_STOPPED;
    return is_finite ? SMITH_OK : SMITH_NOT_FINITE;
}

static smith_status factor(void *work, size_t slot, smith_real shift_re, smith_real shift_im)
{
    smith_petsc *adapter = work;
    return smith_callback_status(
        ON_ALL_RANKS(adapter, shifted_assemble(adapter, slot, shift_re, shift_im)));
}

static smith_status solve(void *work, size_t slot, smith_real *re, smith_real *im)
{
    smith_petsc *adapter = work;
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    if (ON_ALL_RANKS(adapter, shifted_solve(adapter, slot, re, im, &reason)) != 0)
        return SMITH_STOPPED;
    if (reason == KSP_DIVERGED_PC_FAILED)
        return SMITH_SINGULAR;
    if (reason == KSP_DIVERGED_NANORINF)
        return SMITH_NOT_FINITE;
    return reason > 0 ? SMITH_OK : SMITH_NO_CONVERGENCE;
}

static PetscErrorCode multiply(const smith_petsc *adapter, const smith_real *x, smith_real *product)
{
    PetscCall(smith_petsc_store(adapter->y, x));
    PetscCall(MatMult(adapter->problem.mass, adapter->y, adapter->f));
    return load(product, adapter->f, adapter->system.size);
}

/* After an error the next solve ends the run. */
static void times_mass(void *work, const smith_real *x, smith_real *product)
{
    smith_petsc *adapter = work;
    if (ON_ALL_RANKS(adapter, multiply(adapter, x, product)) != 0)
        memset(product, 0, adapter->system.size * sizeof *product);
}

static const smith_linear_method METHOD = {linearise, factor, solve, times_mass, NULL};

PetscErrorCode smith_petsc_init(smith_petsc *adapter, const smith_petsc_problem *problem,
                                size_t slots)
{
    PetscInt size = 0, fewest = 0;
    *adapter = (smith_petsc){
        .problem = *problem, .verdicts = MPI_COMM_NULL, .failure_timeout = FAILURE_TIMEOUT_SECONDS};
    PetscCall(PetscObjectGetComm((PetscObject)problem->like, &adapter->ranks));
    PetscCall(VecGetLocalSize(problem->like, &size));
    PetscCallMPI(MPI_Allreduce(&size, &fewest, 1, MPIU_INT, MPI_MIN, adapter->ranks));
    PetscCheck(fewest > 0, adapter->ranks, PETSC_ERR_ARG_SIZ, "Every rank must own some states");
    PetscCheck(slots <= SMITH_MAX_SLOTS, adapter->ranks, PETSC_ERR_ARG_OUTOFRANGE,
               "Too many slots");
    PetscCheck(slots == 0 || (problem->jacobian != NULL && problem->matrix != NULL), adapter->ranks,
               PETSC_ERR_ARG_NULL, "An implicit scheme needs `jacobian` and `matrix`");
    PetscCheck(slots > 0 || problem->mass == NULL, adapter->ranks, PETSC_ERR_ARG_INCOMP,
               "An explicit scheme takes no mass matrix");
    adapter->system = (smith_system){
        .size = (size_t)size,
        .rhs = problem->rates != NULL ? rates : NULL,
        .series = problem->series != NULL ? series : NULL,
        .data = adapter,
        .spectral_radius = problem->spectral_radius != NULL ? spectral_radius : NULL,
        .reduce = reduce,
    };
    adapter->linear = (smith_linear){.method = &METHOD,
                                     .work = adapter,
                                     .size = (size_t)size,
                                     .slots = slots,
                                     .has_mass = problem->mass != NULL,
                                     .jacobian_cost = 1,
                                     .factor_cost = 1};
    PetscCallMPI(MPI_Comm_dup(adapter->ranks, &adapter->verdicts));
    PetscCall(
        PetscOptionsGetReal(NULL, "smith_", "-failure_timeout", &adapter->failure_timeout, NULL));
    PetscCall(PetscMalloc1(slots * (size_t)size, &adapter->row_scales));
    PetscCall(VecDuplicate(problem->like, &adapter->y));
    PetscCall(VecDuplicate(problem->like, &adapter->f));
    for (size_t slot = 0; slot < slots; slot++)
        PetscCall(shifted_create(adapter, slot));
    return 0;
}

PetscErrorCode smith_petsc_free(smith_petsc *adapter)
{
    Vec *const singles[] = {&adapter->y, &adapter->f, &adapter->right_side, &adapter->solution};
    for (size_t i = 0; i < sizeof singles / sizeof(Vec *); i++)
        PetscCall(VecDestroy(singles[i]));
    for (int k = 0; k < SMITH_MAX_TERMS; k++) {
        PetscCall(VecDestroy(&adapter->series_y[k]));
        PetscCall(VecDestroy(&adapter->series_f[k]));
    }
    for (size_t slot = 0; slot < adapter->linear.slots; slot++) {
        PetscCall(KSPDestroy(&adapter->solvers[slot]));
        PetscCall(MatDestroy(&adapter->shifted[slot]));
    }
    if (adapter->verdicts != MPI_COMM_NULL)
        PetscCallMPI(MPI_Comm_free(&adapter->verdicts));
    return PetscFree(adapter->row_scales);
}

PetscErrorCode smith_petsc_store(Vec vector, const smith_real *y)
{
    PetscInt size = 0;
    PetscScalar *values = NULL;
    PetscCall(VecGetLocalSize(vector, &size));
    PetscCall(VecGetArray(vector, &values));
    for (PetscInt i = 0; i < size; i++)
        values[i] = y[i];
    return VecRestoreArray(vector, &values);
}
