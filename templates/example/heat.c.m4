m4_dnl example.c, for an explicit Chebyshev stepper with the interface of callback.h.
m4_dnl   T_name
/* Solves the heat equation u' = u_xx on a unit rod with cold ends, from u = sin(pi x).
 * Build it with: cc -O2 *.c -lm */
#include <stdio.h>
#include <stdlib.h>

#include "T_name.h"

enum { POINTS = 49, STIFFNESS = (POINTS + 1) * (POINTS + 1) };

static int rates(smith_real t, const smith_real *u, smith_real *f, void *data)
{
    (void)t, (void)data;
    for (int i = 0; i < POINTS; i++)
        f[i] = STIFFNESS * ((i > 0 ? u[i - 1] : 0) - 2 * u[i] + (i + 1 < POINTS ? u[i + 1] : 0));
    return 0;
}

/* Optional: without it, the stepper estimates the radius. */
static smith_real radius(smith_real t, const smith_real *u, void *data)
{
    (void)t, (void)u, (void)data;
    return 4 * STIFFNESS;
}

int main(void)
{
    const double pi = acos(-1);
    smith_real u[POINTS];
    for (int i = 0; i < POINTS; i++)
        u[i] = (smith_real)sin(pi * (i + 1) / (POINTS + 1));
    const smith_system system = {.size = POINTS, .rhs = rates, .spectral_radius = radius};
    const smith_options options = {.rtol = (smith_real)1e-4, .atol = (smith_real)1e-4};
    const size_t bytes = T_name«»_workspace_size(system.size);
    void *workspace = malloc(bytes);
    smith_stepper s;
    smith_status status = T_name«»_init(&s, workspace, bytes, &system, 0, u);
    if (status == SMITH_OK)
        status = smith_solve(&s, &options, (smith_real)0.1);
    if (status == SMITH_OK)
        printf("u(1/2, 0.1) = %.4f in %ld steps; exp(-pi^2/10) = %.4f\n", (double)s.y[POINTS / 2],
               s.statistics.steps, exp(-pi * pi / 10));
    else
        fprintf(stderr, "%s\n", smith_message(status));
    free(workspace);
    return status != SMITH_OK;
}
