m4_dnl example.c, for a stepper with the interface of callback.h.
m4_dnl   T_name, T_needs_series
/* Solves y' = -k (y - cos t) - sin t from y(0) = 1, whose solution is cos t.
 * Build it with: cc -O2 *.c -lm */
#include <stdio.h>
#include <stdlib.h>

#include "T_name.h"

m4_ifdef(«T_needs_series», «m4_dnl
/* The scheme matches derivatives of f, so f is written on Taylor series. */
static int rates(smith_series t, const smith_series *y, smith_series *f, void *data)
{
    const smith_real k = *(const smith_real *)data;
    f[0] = smith_sub(smith_scale(-k, smith_sub(y[0], smith_cos(t))), smith_sin(t));
    return 0;
}
», «m4_dnl
static int rates(smith_real t, const smith_real *y, smith_real *f, void *data)
{
    const smith_real k = *(const smith_real *)data;
    f[0] = -k * (y[0] - (smith_real)cos((double)t)) - (smith_real)sin((double)t);
    return 0;
}
»)
int main(void)
{
    smith_real k = 50, y[] = {1};
    const smith_system system = {.size = 1, .m4_ifdef(«T_needs_series», «series», «rhs») = rates, .data = &k};
    const smith_options options = {.rtol = (smith_real)1e-4, .atol = (smith_real)1e-6};
    const size_t bytes = T_name«»_workspace_size(system.size);
    void *workspace = malloc(bytes);
    smith_stepper s;
    smith_status status = T_name«»_init(&s, workspace, bytes, &system, 0, y);
    if (status == SMITH_OK)
        status = smith_solve(&s, &options, 1);
    if (status == SMITH_OK)
        printf("y(1) = %g in %ld steps; cos(1) = %g\n", (double)s.y[0], s.statistics.steps, cos(1));
    else
        fprintf(stderr, "%s\n", smith_message(status));
    free(workspace);
    return status != SMITH_OK;
}
