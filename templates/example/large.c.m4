m4_dnl example.c, for a stepper with the interface of large.h.
m4_dnl   T_name, T_NAME, T_needs_series
/* Solves the heat equation u' = u_xx on 100 inner points of a unit rod, from u = sin(pi x).
 * Build it with: cc -O2 *.c -lm */
#include <stdio.h>
#include <stdlib.h>

#include "T_name.h"

enum { POINTS = 100, GAPS = POINTS + 1 };

m4_ifdef(«T_needs_series», «m4_dnl
/* The scheme matches derivatives of f, so f is written on Taylor series. */
static int rates(smith_series t, const smith_series *u, smith_series *f, void *data)
{
    const smith_series cold = smith_constant(0, t);
    (void)data;
    for (int i = 0; i < POINTS; i++) {
        const smith_series left = smith_sub(i > 0 ? u[i - 1] : cold, u[i]);
        const smith_series right = smith_sub(i + 1 < POINTS ? u[i + 1] : cold, u[i]);
        f[i] = smith_scale(GAPS * GAPS, smith_add(left, right));
    }
    return 0;
}
», «m4_dnl
static int rates(smith_real t, const smith_real *u, smith_real *f, void *data)
{
    (void)t, (void)data;
    for (int i = 0; i < POINTS; i++) {
        const smith_real left = (i > 0 ? u[i - 1] : 0) - u[i];
        const smith_real right = (i + 1 < POINTS ? u[i + 1] : 0) - u[i];
        f[i] = GAPS * GAPS * (left + right);
    }
    return 0;
}
»)
int main(void)
{
    const double pi = acos(-1);
    smith_real u[POINTS];
    for (int i = 0; i < POINTS; i++)
        u[i] = (smith_real)sin(pi * (i + 1) / GAPS);
    const smith_system system = {.size = POINTS, .m4_ifdef(«T_needs_series», «series», «rhs») = rates};
    const smith_options options = {.rtol = (smith_real)1e-4, .atol = (smith_real)1e-6};
    /* With no `jacobian` here, three evaluations of f give the whole band by differences. */
    const smith_pattern pattern = {.layout = SMITH_BAND, .size = POINTS, .lower = 1, .upper = 1};
    const size_t slots = T_NAME«»_SLOTS;
    const size_t linear_bytes = smith_banded_size(&pattern, slots);
    const size_t bytes = T_name«»_workspace_size(POINTS);
    void *linear_workspace = malloc(linear_bytes), *workspace = malloc(bytes);
    smith_linear linear;
    smith_stepper s;
    smith_status status =
        smith_banded_init(&linear, linear_workspace, linear_bytes, &pattern, slots);
    if (status == SMITH_OK)
        status = T_name«»_init(&s, workspace, bytes, &system, &linear, 0, u);
    if (status == SMITH_OK)
        status = smith_solve(&s, &options, (smith_real)0.1);
    if (status == SMITH_OK)
        printf("the middle cools to %.3f in %ld steps; exp(-pi^2 / 10) = %.3f\n",
               (double)s.y[POINTS / 2], s.statistics.steps, exp(-pi * pi / 10));
    else
        fprintf(stderr, "%s\n", smith_message(status));
    free(workspace);
    free(linear_workspace);
    return status != SMITH_OK;
}
