#include "smith_petsc.h"

#include "smith_petsc_shifted.h"

_Static_assert(_Generic((PetscScalar)0, smith_real : 1, default : 0),
               "PETSc's scalars must be real, and the same as smith_real");

static smith_real reduce(smith_real x, bool largest, void *data)
{
    const smith_petsc *adapter = data;
    MPI_Allreduce(MPI_IN_PLACE, &x, 1, MPIU_REAL, largest ? MPIU_MAX : MPIU_SUM, adapter->ranks);
    return x;
}

/* Keeps the first error, and gives what a callback of the stepper returns. */
static int note(smith_petsc *adapter, PetscErrorCode error)
{
    adapter->error = adapter->error != 0 ? adapter->error : error;
    return adapter->error != 0 ? -1 : 0;
}

/* The adapter's two vectors stand for the stepper's arrays, with no copy. */
static PetscErrorCode wrap(const smith_petsc *adapter, const smith_real *y, smith_real *f)
{
    PetscCall(VecPlaceArray(adapter->y, y));
    PetscCall(VecLockReadPush(adapter->y));
    return f != NULL ? VecPlaceArray(adapter->f, f) : 0;
}

static PetscErrorCode unwrap(const smith_petsc *adapter, bool with_f, PetscErrorCode error)
{
    PetscCall(VecLockReadPop(adapter->y));
    PetscCall(VecResetArray(adapter->y));
    if (with_f)
        PetscCall(VecResetArray(adapter->f));
    return error;
}

static int rates(smith_real t, const smith_real *y, smith_real *f, void *data)
{
    smith_petsc *adapter = data;
    const smith_petsc_problem *problem = &adapter->problem;
    if (note(adapter, wrap(adapter, y, f)) != 0)
        return -1;
    return note(adapter,
                unwrap(adapter, true, problem->rates(t, adapter->y, adapter->f, problem->data)));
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
    return note(data, call_series(data, t, y, f));
}

/* After an error the next call of f ends the run. */
static smith_real spectral_radius(smith_real t, const smith_real *y, void *data)
{
    smith_petsc *adapter = data;
    const smith_petsc_problem *problem = &adapter->problem;
    PetscReal radius = 0;
    if (note(adapter, wrap(adapter, y, NULL)) == 0)
        note(adapter, unwrap(adapter, false,
                             problem->spectral_radius(t, adapter->y, &radius, problem->data)));
    return radius;
}

static smith_status linearise(void *work, const smith_point *at)
{
    smith_petsc *adapter = work;
    const smith_petsc_problem *problem = &adapter->problem;
    if (note(adapter, wrap(adapter, at->y, NULL)) != 0)
        return SMITH_STOPPED;
    const PetscErrorCode error =
        problem->jacobian(at->t, adapter->y, problem->matrix, problem->data);
    return smith_callback_status(note(adapter, unwrap(adapter, false, error)));
}

static smith_status factor(void *work, size_t slot, smith_real shift_re, smith_real shift_im)
{
    return smith_callback_status(note(work, shifted_assemble(work, slot, shift_re, shift_im)));
}

static smith_status solve(void *work, size_t slot, smith_real *re, smith_real *im)
{
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    if (note(work, shifted_solve(work, slot, re, im, &reason)) != 0)
        return SMITH_STOPPED;
    if (reason == KSP_DIVERGED_PC_FAILED)
        return SMITH_SINGULAR;
    if (reason == KSP_DIVERGED_NANORINF)
        return SMITH_NOT_FINITE;
    return reason > 0 ? SMITH_OK : SMITH_NO_CONVERGENCE;
}

static void times_mass(void *work, const smith_real *x, smith_real *product)
{
    smith_petsc *adapter = work;
    if (note(adapter, wrap(adapter, x, product)) == 0)
        note(adapter,
             unwrap(adapter, true, MatMult(adapter->problem.mass, adapter->y, adapter->f)));
}

static const smith_linear_method METHOD = {linearise, factor, solve, times_mass, NULL};

PetscErrorCode smith_petsc_init(smith_petsc *adapter, const smith_petsc_problem *problem,
                                size_t slots)
{
    PetscInt size = 0, fewest = 0;
    *adapter = (smith_petsc){.problem = *problem};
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
    return 0;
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
