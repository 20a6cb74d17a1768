/* Runs steppers on PETSc's distributed vectors. Each rank's stepper holds that rank's part of the
 * state; norms are taken over all ranks, and shifted systems are solved by KSP. It serves steppers
 * from `emit --large`, and rkc. PETSc's scalars must be real, and the same as smith_real. */
#ifndef SMITH_PETSC_H
#define SMITH_PETSC_H

#include <petscksp.h>

#include "smith.h"
#include "smith_linear.h"

#define smith_petsc_init SMITH_TYPED(smith_petsc_init)
#define smith_petsc_free SMITH_TYPED(smith_petsc_free)
#define smith_petsc_store SMITH_TYPED(smith_petsc_store)

#ifdef __cplusplus
extern "C" {
#endif

/* M y' = f(t, y). The callbacks are collective. A value of f or J that is not finite has the step
 * tried again shorter. An error on any rank ends the run on all with SMITH_STOPPED; but if the
 * others stay in the callback, waiting for the rank that has left it, that rank aborts the job
 * after -smith_failure_timeout seconds (default 10). */
typedef struct {
    Vec like; /* its layout is the state's, and every rank must own some of it */
    PetscErrorCode (*rates)(PetscReal t, Vec y, Vec f, void *data);
    /* For schemes that match derivatives of f: y[k] and f[k] are the Taylor coefficients of power
     * k, for each k below t.terms. */
    PetscErrorCode (*series)(smith_series t, const Vec *y, const Vec *f, void *data);
    /* For implicit schemes: fills and assembles `matrix`, whose rows MatGetRow must give. */
    PetscErrorCode (*jacobian)(PetscReal t, Vec y, Mat matrix, void *data);
    Mat matrix;
    Mat mass; /* optional, and constant */
    /* Optional, for rkc: a bound on the spectral radius of df/dy, the same on all ranks. */
    PetscErrorCode (*spectral_radius)(PetscReal t, Vec y, PetscReal *radius, void *data);
    void *data;
} smith_petsc_problem;

/* It must stay where it is from init to free. */
typedef struct {
    smith_system system; /* these two are for the stepper's init */
    smith_linear linear;
    PetscErrorCode error; /* the one behind SMITH_STOPPED, the same on all ranks */
    /* One for each slot, with the options prefix "smith_". A KSP sees its complex system as a real
     * one, with the two parts of each unknown side by side, and very small rows scaled up. */
    KSP solvers[SMITH_MAX_SLOTS];
    /* The rest belongs to the adapter. */
    smith_petsc_problem problem;
    MPI_Comm ranks;
    Vec y, f, right_side, solution, series_y[SMITH_MAX_TERMS], series_f[SMITH_MAX_TERMS];
    Mat shifted[SMITH_MAX_SLOTS];
    PetscReal *row_scales; /* for each slot in turn */
    MPI_Comm verdicts;     /* for errors alone, which may come in the middle of other exchanges */
    PetscReal failure_timeout;
} smith_petsc;

/* `slots` is the stepper's NAME_SLOTS, or 0 for rkc. */
PetscErrorCode smith_petsc_init(smith_petsc *adapter, const smith_petsc_problem *problem,
                                size_t slots);
PetscErrorCode smith_petsc_free(smith_petsc *adapter);

/* Copies this rank's part of a state, such as a stepper's y, into a vector. */
PetscErrorCode smith_petsc_store(Vec vector, const smith_real *y);

#ifdef __cplusplus
}
#endif

#endif
