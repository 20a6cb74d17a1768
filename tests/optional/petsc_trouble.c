/* Diffusion on a ring of ghosted vectors, in odd units and with trouble on the last rank alone.
 * With -desert, that rank fails before a callback's exchange, which must end the whole job. */
#include "large_radau.h"
#include "rkc.h"
#include "smith_petsc.h"

/* The points of a rank. They fill whole blocks, so no padding follows a stepper's vectors. */
enum { OWN = 8 };

typedef enum {
    NONE,
    RATES_FAIL,
    RATES_DESERT,
    JACOBIAN_FAILS,
    RADIUS_FAILS,
    JACOBIAN_INFINITE,
    JACOBIAN_ONCE_INFINITE,
    ONCE_SINGULAR,
    START_NEGATIVE,
    START_NOT_FINITE
} trouble;

/* mass y_i' = rate (y_(i-1) - 2 y_i + y_(i+1)), where a mass of 0 stands for no matrix. */
typedef struct {
    const char *name;
    double mass, rate;
    trouble trouble;
    smith_status expected;
    bool is_explicit;
} trial;

static const trial TRIALS[] = {
    {"ghosted vectors", 0, 1, NONE, SMITH_OK, false},
    {"ghosted vectors, by rkc", 0, 1, NONE, SMITH_OK, true},
    {"a small mass", 1e-20, 1e-20, NONE, SMITH_OK, false},
    {"a slow rate", 0, 1e-20, NONE, SMITH_OK, false},
    {"a Jacobian that is once infinite", 0, 1, JACOBIAN_ONCE_INFINITE, SMITH_OK, false},
    {"a matrix that is once singular", 0, 1, ONCE_SINGULAR, SMITH_OK, false},
    {"an infinite Jacobian", 0, 1, JACOBIAN_INFINITE, SMITH_NOT_FINITE, false},
    {"an error in f", 1, 1, RATES_FAIL, SMITH_STOPPED, false},
    {"an error in f, by rkc", 0, 1, RATES_FAIL, SMITH_STOPPED, true},
    {"an error in the Jacobian", 0, 1, JACOBIAN_FAILS, SMITH_STOPPED, false},
    {"an error in the radius", 0, 1, RADIUS_FAILS, SMITH_STOPPED, true},
    {"a negative start", 0, 1, START_NEGATIVE, SMITH_BAD_ARGUMENT, false},
    {"a start that is not finite", 0, 1, START_NOT_FINITE, SMITH_BAD_ARGUMENT, false},
    {"the same, by rkc", 0, 1, START_NOT_FINITE, SMITH_BAD_ARGUMENT, true},
};
static const trial DESERTION = {"a rank that deserts", 0, 1, RATES_DESERT, SMITH_STOPPED, false};

static PetscMPIInt rank, ranks;
static int jacobians;

static bool strikes(const trial *how, trouble which)
{
    return how->trouble == which && rank + 1 == ranks;
}

static PetscInt point(PetscInt own)
{
    return (OWN * (rank + ranks) + own) % (OWN * ranks);
}

static PetscErrorCode rates(PetscReal t, Vec y, Vec f, void *data)
{
    const trial *how = data;
    Vec local = NULL;
    const PetscScalar *u = NULL;
    PetscScalar *out = NULL;
    if (strikes(how, RATES_DESERT) && t > 0.5)
        return PETSC_ERR_USER;
    PetscCall(VecGhostUpdateBegin(y, INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(VecGhostUpdateEnd(y, INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(VecGhostGetLocalForm(y, &local));
    PetscCall(VecGetArrayRead(local, &u));
    PetscCall(VecGetArray(f, &out));
    for (int i = 0; i < OWN; i++)
        out[i] = how->rate * (u[i > 0 ? i - 1 : OWN] - 2 * u[i] + u[i + 1 < OWN ? i + 1 : OWN + 1]);
    PetscCall(VecRestoreArray(f, &out));
    PetscCall(VecRestoreArrayRead(local, &u));
    PetscCall(VecGhostRestoreLocalForm(y, &local));
    return strikes(how, RATES_FAIL) && t > 0.5 ? PETSC_ERR_USER : 0;
}

static PetscErrorCode fill(Mat matrix, PetscScalar diagonal, PetscScalar side)
{
    for (int i = 0; i < OWN; i++)
        for (int j = i - 1; j <= i + 1; j++)
            PetscCall(
                MatSetValue(matrix, point(i), point(j), i == j ? diagonal : side, INSERT_VALUES));
    PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY);
}

static PetscErrorCode jacobian(PetscReal t, Vec y, Mat matrix, void *data)
{
    const trial *how = data;
    (void)t, (void)y;
    const bool is_infinite =
        strikes(how, JACOBIAN_INFINITE) || (strikes(how, JACOBIAN_ONCE_INFINITE) && jacobians == 0);
    const double rate = strikes(how, ONCE_SINGULAR) && jacobians == 0 ? 0 : how->rate;
    jacobians++;
    PetscCall(fill(matrix, is_infinite ? -INFINITY : -2 * rate, rate));
    return strikes(how, JACOBIAN_FAILS) ? PETSC_ERR_USER : 0;
}

static PetscErrorCode radius(PetscReal t, Vec y, PetscReal *bound, void *data)
{
    const trial *how = data;
    (void)y;
    *bound = 4 * how->rate;
    return strikes(how, RADIUS_FAILS) && t > 0.5 ? PETSC_ERR_USER : 0;
}

/* At a time in units of mass / rate. */
static double exact(int own, double t)
{
    const double angle = 2 * PETSC_PI / (OWN * ranks);
    return 2 + sin(angle * point(own)) * exp((2 * cos(angle) - 2) * t);
}

static bool is_singular_at_zero(const smith_linear *linear)
{
    double re[OWN] = {1}, im[OWN] = {0};
    return linear->method->linearise(linear->work, &(smith_point){.y = re}) == SMITH_OK &&
           linear->method->factor(linear->work, 0, 0, 0) == SMITH_OK &&
           linear->method->solve(linear->work, 0, re, im) == SMITH_SINGULAR;
}

static smith_status solve(double *error, const trial *how, const smith_petsc *adapter)
{
    static unsigned char workspace[1 << 16];
    static const bool NONNEGATIVE[OWN] = {true};
    const smith_options options = {.rtol = 1e-6, .atol = 1e-6, .nonnegative = NONNEGATIVE};
    double y[OWN];
    smith_stepper s;
    for (int i = 0; i < OWN; i++)
        y[i] = strikes(how, START_NEGATIVE)     ? -1
               : strikes(how, START_NOT_FINITE) ? NAN
                                                : exact(i, 0);
    smith_status status = how->is_explicit
                              ? rkc_init(&s, workspace, sizeof workspace, &adapter->system, 0, y)
                              : large_radau_init(&s, workspace, sizeof workspace, &adapter->system,
                                                 &adapter->linear, 0, y);
    if (status == SMITH_OK)
        status = smith_solve(&s, &options, (how->mass > 0 ? how->mass : 1) / how->rate);
    for (int i = 0; status == SMITH_OK && i < OWN; i++)
        *error += fabs(s.y[i] - exact(i, 1));
    return status;
}

static PetscErrorCode check(trial how, smith_petsc_problem posed)
{
    smith_petsc adapter;
    double error = 0;
    jacobians = 0;
    PetscCall(fill(posed.mass, how.mass, 0));
    posed.mass = how.mass > 0 ? posed.mass : NULL;
    posed.data = &how;
    PetscCall(smith_petsc_init(&adapter, &posed, how.is_explicit ? 0 : LARGE_RADAU_SLOTS));
    PetscCheck(how.trouble != ONCE_SINGULAR || is_singular_at_zero(&adapter.linear),
               PETSC_COMM_SELF, PETSC_ERR_LIB, "A singular matrix was missed");
    const smith_status status = solve(&error, &how, &adapter);
    PetscCheck(status == how.expected && error < 1e-4 &&
                   adapter.error == (status == SMITH_STOPPED ? PETSC_ERR_USER : 0),
               PETSC_COMM_SELF, PETSC_ERR_LIB, "%s: %s, with code %d and an error of %g", how.name,
               smith_message(status), (int)adapter.error, error);
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%s: %s\n", how.name, smith_message(status)));
    return smith_petsc_free(&adapter);
}

int main(int count, char **words)
{
    smith_petsc_problem posed = {.rates = rates, .jacobian = jacobian, .spectral_radius = radius};
    PetscBool deserts = PETSC_FALSE;
    PetscCall(PetscInitialize(&count, &words, NULL, NULL));
    PetscCall(PetscOptionsHasName(NULL, NULL, "-desert", &deserts));
    PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
    PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &ranks));
    const PetscInt ghosts[] = {point(-1), point(OWN)};
    PetscCall(VecCreateGhost(PETSC_COMM_WORLD, OWN, PETSC_DECIDE, 2, ghosts, &posed.like));
    PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, OWN, OWN, PETSC_DECIDE, PETSC_DECIDE, 3, NULL, 1, NULL,
                           &posed.matrix));
    PetscCall(fill(posed.matrix, 1, 1));
    PetscCall(MatDuplicate(posed.matrix, MAT_COPY_VALUES, &posed.mass));
    for (size_t i = 0; i < sizeof TRIALS / sizeof *TRIALS; i++)
        PetscCall(check(deserts ? DESERTION : TRIALS[i], posed));
    PetscCall(MatDestroy(&posed.mass));
    PetscCall(MatDestroy(&posed.matrix));
    PetscCall(VecDestroy(&posed.like));
    return PetscFinalize();
}
