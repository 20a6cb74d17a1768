/* The system (shift M - J) x = b as a real one of twice the size, in which an entry a + i b is the
 * block (a -b; b a). For smith_petsc.c. */
#ifndef SMITH_PETSC_SHIFTED_H
#define SMITH_PETSC_SHIFTED_H

#include "smith_petsc.h"

static inline PetscErrorCode shifted_create(smith_petsc *adapter, size_t slot)
{
    /* Newton's method corrects what is left. */
    const PetscReal tolerance = PETSC_SQRT_MACHINE_EPSILON;
    KSP *solver = &adapter->solvers[slot];
    PetscCall(KSPCreate(adapter->ranks, solver));
    PetscCall(KSPSetOptionsPrefix(*solver, "smith_"));
    PetscCall(KSPSetTolerances(*solver, tolerance, 0, PETSC_DEFAULT, PETSC_DEFAULT));
    return KSPSetFromOptions(*solver);
}

/* Adds the entries of a matrix's rows to the counts within this rank's columns and beyond them. */
static inline PetscErrorCode shifted_count(Mat matrix, PetscInt *within, PetscInt *beyond)
{
    PetscInt first = 0, end = 0, count = 0;
    const PetscInt *columns = NULL;
    PetscCall(MatGetOwnershipRange(matrix, &first, &end));
    for (PetscInt i = first; i < end; i++) {
        PetscCall(MatGetRow(matrix, i, &count, &columns, NULL));
        for (PetscInt e = 0; e < count; e++)
            (columns[e] >= first && columns[e] < end ? within : beyond)[i - first]++;
        PetscCall(MatRestoreRow(matrix, i, &count, &columns, NULL));
    }
    return 0;
}

/* The pattern is known only once the first Jacobian is assembled. */
static inline PetscErrorCode shifted_allocate(smith_petsc *adapter, Mat *shifted)
{
    const PetscInt size = (PetscInt)adapter->system.size;
    PetscInt total = 0, *within = NULL, *beyond = NULL;
    PetscCall(VecGetSize(adapter->y, &total));
    PetscCall(PetscCalloc2((size_t)size, &within, (size_t)size, &beyond));
    PetscCall(shifted_count(adapter->problem.matrix, within, beyond));
    if (adapter->problem.mass != NULL)
        PetscCall(shifted_count(adapter->problem.mass, within, beyond));
    for (PetscInt i = 0; i < size; i++) {
        within[i] = PetscMin(within[i] + 1, size);
        beyond[i] = PetscMin(beyond[i], total - size);
    }
    PetscCall(MatCreate(adapter->ranks, shifted));
    PetscCall(MatSetSizes(*shifted, 2 * size, 2 * size, PETSC_DETERMINE, PETSC_DETERMINE));
    PetscCall(MatSetType(*shifted, MATAIJ));
    PetscCall(MatXAIJSetPreallocation(*shifted, 2, within, beyond, NULL, NULL));
    PetscCall(MatSetOption(*shifted, MAT_NEW_NONZERO_ALLOCATION_ERR, PETSC_FALSE));
    PetscCall(PetscFree2(within, beyond));
    return adapter->solution != NULL
               ? 0
               : MatCreateVecs(*shifted, &adapter->solution, &adapter->right_side);
}

static inline PetscErrorCode shifted_add(Mat shifted, PetscInt i, PetscInt j, PetscReal re,
                                         PetscReal im)
{
    const PetscScalar block[] = {re, -im, im, re};
    return MatSetValuesBlocked(shifted, 1, &i, 1, &j, block, ADD_VALUES);
}

/* Adds (re + i im) times a row of the matrix. */
static inline PetscErrorCode shifted_add_row(Mat shifted, Mat matrix, PetscInt i, PetscReal re,
                                             PetscReal im)
{
    PetscInt count = 0;
    const PetscInt *columns = NULL;
    const PetscScalar *values = NULL;
    PetscCall(MatGetRow(matrix, i, &count, &columns, &values));
    for (PetscInt e = 0; e < count; e++)
        PetscCall(shifted_add(shifted, i, columns[e], re * values[e], im * values[e]));
    return MatRestoreRow(matrix, i, &count, &columns, &values);
}

/* Sums of the magnitudes of entries. */
typedef struct {
    PetscReal diagonal, whole;
} row_size;

static inline PetscErrorCode row_size_add(row_size *size, Mat matrix, PetscInt i, PetscReal weight)
{
    PetscInt count = 0;
    const PetscInt *columns = NULL;
    const PetscScalar *values = NULL;
    PetscCall(MatGetRow(matrix, i, &count, &columns, &values));
    for (PetscInt e = 0; e < count; e++) {
        size->whole += weight * PetscAbsScalar(values[e]);
        size->diagonal += columns[e] == i ? weight * PetscAbsScalar(values[e]) : 0;
    }
    return MatRestoreRow(matrix, i, &count, &columns, &values);
}

/* PETSc takes any pivot below about 100 epsilon for zero, whatever the units. So a small row is
 * scaled up until its diagonal is well clear of that. Others are left as a user's own
 * preconditioner expects them. */
static inline PetscErrorCode shifted_row_scale(PetscReal *scale, const smith_petsc *adapter,
                                               PetscInt i, PetscReal shift_size)
{
    const PetscReal least = PetscSqrtReal(PETSC_SQRT_MACHINE_EPSILON);
    row_size size = {shift_size, shift_size};
    if (adapter->problem.mass != NULL) {
        size = (row_size){0, 0};
        PetscCall(row_size_add(&size, adapter->problem.mass, i, shift_size));
    }
    PetscCall(row_size_add(&size, adapter->problem.matrix, i, 1));
    const PetscReal own = size.diagonal > 0 ? size.diagonal : size.whole;
    *scale = own > 0 && own < least ? least / own : 1;
    return 0;
}

/* Incomplete factors go on reporting the zero pivot of an earlier matrix, until they are destroyed.
 */
static inline PetscErrorCode shifted_forget_failure(const smith_petsc *adapter, size_t slot)
{
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    PC preconditioner = NULL;
    PetscCall(KSPGetConvergedReason(adapter->solvers[slot], &reason));
    int has_failed = reason == KSP_DIVERGED_PC_FAILED;
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &has_failed, 1, MPI_INT, MPI_MAX, adapter->ranks));
    if (!has_failed)
        return 0;
    PetscCall(KSPReset(adapter->solvers[slot]));
    PetscCall(KSPGetPC(adapter->solvers[slot], &preconditioner));
    return PCSetFailedReason(preconditioner, PC_NOERROR);
}

static inline PetscErrorCode shifted_assemble(smith_petsc *adapter, size_t slot, PetscReal re,
                                              PetscReal im)
{
    Mat *shifted = &adapter->shifted[slot], mass = adapter->problem.mass;
    PetscInt first = 0, end = 0;
    PetscCall(*shifted == NULL ? shifted_allocate(adapter, shifted) : MatZeroEntries(*shifted));
    PetscCall(VecGetOwnershipRange(adapter->y, &first, &end));
    for (PetscInt i = first; i < end; i++) {
        PetscReal *scale = &adapter->row_scales[slot * adapter->system.size + (size_t)(i - first)];
        PetscCall(shifted_row_scale(scale, adapter, i, PetscAbsReal(re) + PetscAbsReal(im)));
        const PetscReal on_diagonal = mass == NULL ? *scale : 0;
        PetscCall(shifted_add_row(*shifted, adapter->problem.matrix, i, -*scale, 0));
        PetscCall(shifted_add(*shifted, i, i, on_diagonal * re, on_diagonal * im));
        if (mass != NULL)
            PetscCall(shifted_add_row(*shifted, mass, i, *scale * re, *scale * im));
    }
    PetscCall(MatAssemblyBegin(*shifted, MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(*shifted, MAT_FINAL_ASSEMBLY));
    PetscCall(shifted_forget_failure(adapter, slot));
    return KSPSetOperators(adapter->solvers[slot], *shifted, *shifted);
}

static inline PetscErrorCode shifted_solve(smith_petsc *adapter, size_t slot, smith_real *re,
                                           smith_real *im, KSPConvergedReason *reason)
{
    const PetscReal *scales = adapter->row_scales + slot * adapter->system.size;
    PetscScalar *pairs = NULL;
    PetscCall(VecGetArray(adapter->right_side, &pairs));
    for (size_t i = 0; i < adapter->system.size; i++) {
        pairs[2 * i] = scales[i] * re[i];
        pairs[2 * i + 1] = scales[i] * im[i];
    }
    PetscCall(VecRestoreArray(adapter->right_side, &pairs));
    PetscCall(KSPSolve(adapter->solvers[slot], adapter->right_side, adapter->solution));
    PetscCall(VecGetArray(adapter->solution, &pairs));
    for (size_t i = 0; i < adapter->system.size; i++) {
        re[i] = pairs[2 * i];
        im[i] = pairs[2 * i + 1];
    }
    PetscCall(VecRestoreArray(adapter->solution, &pairs));
    return KSPGetConvergedReason(adapter->solvers[slot], reason);
}

#endif
