/* The Brusselator u' = 1 + u^2 v - 4 u + d u_xx, v' = 3 u - u^2 v + d v_xx on a PETSc grid, by a
 * Hermite stepper and by rkc. Each run is checked against the serial answer. */
#include <petscdmda.h>

#include "../large/problem.h"
#include "large_hermite.h"
#include "rkc.h"
#include "smith_petsc.h"

typedef struct {
    PetscScalar u, v;
} pair;

static const pair EDGE = {1, 3};

/* Taylor coefficient k of f at a point, from those of y up to k. */
static pair coefficient_at(pair *const *y, int k, PetscInt i)
{
    const pair edge = k == 0 ? EDGE : (pair){0, 0}, own = y[k][i];
    const pair left = i > 0 ? y[k][i - 1] : edge;
    const pair right = i + 1 < PROBLEM_POINTS ? y[k][i + 1] : edge;
    PetscScalar made = -3 * own.u;
    for (int a = 0; a <= k; a++)
        for (int b = 0; a + b <= k; b++)
            made += y[a][i].u * y[b][i].u * y[k - a - b][i].v;
    return (pair){(k == 0) + made - own.u + PROBLEM_DIFFUSION * (left.u - 2 * own.u + right.u),
                  -made + PROBLEM_DIFFUSION * (left.v - 2 * own.v + right.v)};
}

static PetscErrorCode series(smith_series t, const Vec *y, const Vec *f, void *grid)
{
    Vec ghosted[SMITH_MAX_TERMS];
    pair *values[SMITH_MAX_TERMS], *rates = NULL;
    PetscInt first = 0, count = 0;
    PetscCall(DMDAGetCorners(grid, &first, NULL, NULL, &count, NULL, NULL));
    for (int k = 0; k < t.terms; k++) {
        PetscCall(DMGetLocalVector(grid, &ghosted[k]));
        PetscCall(DMGlobalToLocal(grid, y[k], INSERT_VALUES, ghosted[k]));
        PetscCall(DMDAVecGetArrayRead(grid, ghosted[k], &values[k]));
        PetscCall(DMDAVecGetArray(grid, f[k], &rates));
        for (PetscInt i = first; i < first + count; i++)
            rates[i] = coefficient_at(values, k, i);
        PetscCall(DMDAVecRestoreArray(grid, f[k], &rates));
    }
    for (int k = 0; k < t.terms; k++) {
        PetscCall(DMDAVecRestoreArrayRead(grid, ghosted[k], &values[k]));
        PetscCall(DMRestoreLocalVector(grid, &ghosted[k]));
    }
    return 0;
}

static PetscErrorCode rates(PetscReal t, Vec y, Vec f, void *grid)
{
    return series((smith_series){1, {t}}, &y, &f, grid);
}

/* J, or with a NULL y the mass matrix of finite elements. */
static PetscErrorCode fill(Mat matrix, const PetscScalar *y)
{
    PetscInt first = 0, end = 0;
    PetscCall(MatGetOwnershipRange(matrix, &first, &end));
    for (PetscInt i = first; i < end; i++)
        for (PetscInt j = PetscMax(i - 2, 0); j <= PetscMin(i + 2, PROBLEM_SIZE - 1); j++)
            PetscCall(MatSetValue(matrix, i, j,
                                  y != NULL ? problem_slope(y, i, j) : problem_mass(i, j),
                                  INSERT_VALUES));
    PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY);
}

static PetscErrorCode jacobian(PetscReal t, Vec y, Mat matrix, void *grid)
{
    const PetscScalar *values = NULL;
    (void)t;
    PetscCall(DMDAVecGetArrayRead(grid, y, &values));
    PetscCall(fill(matrix, values));
    return DMDAVecRestoreArrayRead(grid, y, &values);
}

typedef struct {
    const char *name;
    bool is_explicit, with_mass;
    double tolerance, error_allowed;
} trial;

/* Solves from the start that is in `state`, and leaves the end there. */
static PetscErrorCode solve(Vec state, smith_statistics *work, const trial *how,
                            const smith_petsc_problem *posed)
{
    const smith_options options = {.rtol = how->tolerance, .atol = how->tolerance};
    smith_petsc adapter;
    smith_stepper s;
    const PetscScalar *start = NULL;
    void *workspace = NULL;
    PetscCall(smith_petsc_init(&adapter, posed, how->is_explicit ? 0 : LARGE_HERMITE_SLOTS));
    const size_t size = adapter.system.size;
    const size_t bytes =
        how->is_explicit ? rkc_workspace_size(size) : large_hermite_workspace_size(size);
    PetscCall(PetscMalloc(bytes, &workspace));
    PetscCall(VecGetArrayRead(state, &start));
    smith_status status =
        how->is_explicit
            ? rkc_init(&s, workspace, bytes, &adapter.system, 0, start)
            : large_hermite_init(&s, workspace, bytes, &adapter.system, &adapter.linear, 0, start);
    PetscCall(VecRestoreArrayRead(state, &start));
    status = status == SMITH_OK ? smith_solve(&s, &options, PROBLEM_END) : status;
    PetscCall(adapter.error);
    PetscCheck(status == SMITH_OK, PETSC_COMM_WORLD, PETSC_ERR_LIB, "%s", smith_message(status));
    PetscCall(smith_petsc_store(state, s.y));
    *work = s.statistics;
    PetscCall(PetscFree(workspace));
    return smith_petsc_free(&adapter);
}

static PetscErrorCode check(const trial *how, smith_petsc_problem posed)
{
    static problem serial;
    double expected[PROBLEM_SIZE];
    smith_statistics work = {0};
    Vec state = NULL;
    PetscInt first = 0;
    PetscReal error = 0;
    problem_init(&serial, SMITH_BAND, 0);
    PetscCheck(problem_reference(expected, how->with_mass) == SMITH_OK, PETSC_COMM_WORLD,
               PETSC_ERR_LIB, "The serial run failed");
    posed.mass = how->with_mass ? posed.mass : NULL;
    PetscCall(VecDuplicate(posed.like, &state));
    PetscCall(VecGetOwnershipRange(state, &first, NULL));
    PetscCall(smith_petsc_store(state, serial.start + first));
    PetscCall(solve(state, &work, how, &posed));
    PetscCall(smith_petsc_store(posed.like, expected + first));
    PetscCall(VecAXPY(state, -1, posed.like));
    PetscCall(VecNorm(state, NORM_INFINITY, &error));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD,
                          "%s: %ld steps, %ld evaluations, within %.1e of the serial answer\n",
                          how->name, work.steps, work.evaluations, error));
    PetscCheck(error <= how->error_allowed, PETSC_COMM_WORLD, PETSC_ERR_LIB, "That is too far");
    return VecDestroy(&state);
}

int main(int count, char **words)
{
    static const trial TRIALS[] = {{"hermite:s=2,p=1", false, false, 1e-9, 1e-8},
                                   {"hermite:s=2,p=1 with a mass matrix", false, true, 1e-9, 1e-8},
                                   {"rkc", true, false, 1e-7, 1e-4}};
    DM grid = NULL;
    smith_petsc_problem posed = {.rates = rates, .series = series, .jacobian = jacobian};
    PetscCall(PetscInitialize(&count, &words, NULL, NULL));
    PetscCall(DMDACreate1d(PETSC_COMM_WORLD, DM_BOUNDARY_NONE, PROBLEM_POINTS, 2, 1, NULL, &grid));
    PetscCall(DMSetUp(grid));
    posed.data = grid;
    PetscCall(DMCreateGlobalVector(grid, &posed.like));
    PetscCall(DMCreateMatrix(grid, &posed.matrix));
    PetscCall(DMCreateMatrix(grid, &posed.mass));
    PetscCall(fill(posed.mass, NULL));
    for (size_t i = 0; i < sizeof TRIALS / sizeof *TRIALS; i++)
        PetscCall(check(&TRIALS[i], posed));
    PetscCall(MatDestroy(&posed.mass));
    PetscCall(MatDestroy(&posed.matrix));
    PetscCall(VecDestroy(&posed.like));
    PetscCall(DMDestroy(&grid));
    return PetscFinalize();
}
