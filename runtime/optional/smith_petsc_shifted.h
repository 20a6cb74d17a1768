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

static inline PetscErrorCode shifted_assemble(smith_petsc *adapter, size_t slot, PetscReal re,
                                              PetscReal im)
{
    Mat *shifted = &adapter->shifted[slot], mass = adapter->problem.mass;
    PetscInt first = 0, end = 0;
    PetscCall(*shifted == NULL ? shifted_allocate(adapter, shifted) : MatZeroEntries(*shifted));
    PetscCall(VecGetOwnershipRange(adapter->y, &first, &end));
    for (PetscInt i = first; i < end; i++) {
        PetscCall(shifted_add_row(*shifted, adapter->problem.matrix, i, -1, 0));
        PetscCall(shifted_add(*shifted, i, i, mass == NULL ? re : 0, mass == NULL ? im : 0));
        if (mass != NULL)
            PetscCall(shifted_add_row(*shifted, mass, i, re, im));
    }
    PetscCall(MatAssemblyBegin(*shifted, MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(*shifted, MAT_FINAL_ASSEMBLY));
    return KSPSetOperators(adapter->solvers[slot], *shifted, *shifted);
}

static inline PetscErrorCode shifted_solve(smith_petsc *adapter, size_t slot, smith_real *re,
                                           smith_real *im, KSPConvergedReason *reason)
{
    PetscScalar *pairs = NULL;
    PetscCall(VecGetArray(adapter->right_side, &pairs));
    for (size_t i = 0; i < adapter->system.size; i++) {
        pairs[2 * i] = re[i];
        pairs[2 * i + 1] = im[i];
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
