/* CVODE's BDF with GMRES, exact products with the Jacobian, and no preconditioner. */
#include <cvode/cvode.h>
#include <string.h>
#include <sunlinsol/sunlinsol_spgmr.h>

#include "heat.h"
#include "heat_vectors.h"

static int rates(sunrealtype t, N_Vector u, N_Vector f, void *data)
{
    (void)t;
    heat_rates(data, N_VGetArrayPointer(u), N_VGetArrayPointer(f));
    return 0;
}

static int product(N_Vector v, N_Vector result, sunrealtype t, N_Vector u, N_Vector f, void *data,
                   N_Vector spare)
{
    (void)u, (void)f, (void)spare;
    return rates(t, v, result, data);
}

static long solve(heat_problem *p, double tolerance, double *u, int dimension)
{
    SUNContext context = NULL;
    if (SUNContext_Create(NULL, &context) != 0)
        return -1;
    memcpy(u, p->start, p->side * p->side * sizeof *u);
    N_Vector y = N_VMake_Serial((sunindextype)(p->side * p->side), u, context);
    heat_speed_up(y);
    SUNLinearSolver gmres = SUNLinSol_SPGMR(y, SUN_PREC_NONE, dimension, context);
    void *memory = CVodeCreate(CV_BDF, context);
    double reached = 0;
    long evaluations = 0, products = 0;
    const bool ok = CVodeInit(memory, rates, 0, y) == 0 && CVodeSetUserData(memory, p) == 0 &&
                    CVodeSStolerances(memory, tolerance, tolerance) == 0 &&
                    CVodeSetLinearSolver(memory, gmres, NULL) == 0 &&
                    CVodeSetJacTimes(memory, NULL, product) == 0 &&
                    CVodeSetMaxNumSteps(memory, -1) == 0 &&
                    CVode(memory, p->end, y, &reached, CV_NORMAL) == 0 &&
                    CVodeGetNumRhsEvals(memory, &evaluations) == 0 &&
                    CVodeGetNumJtimesEvals(memory, &products) == 0;
    CVodeFree(&memory);
    SUNLinSolFree(gmres);
    N_VDestroy(y);
    SUNContext_Free(&context);
    return ok ? evaluations + products : -1;
}

/* With its default Krylov dimension. */
long heat_cvode_5(heat_problem *p, double tolerance, double *u)
{
    return solve(p, tolerance, u, 5);
}

long heat_cvode_20(heat_problem *p, double tolerance, double *u)
{
    return solve(p, tolerance, u, 20);
}
