/* A ball that loses a tenth of its speed at each bounce: y0' = y1 and y1' = -9.81. */
#include <stdio.h>
#include <stdlib.h>

#include "radau_4.h"

static int fall(smith_real t, const smith_real *y, smith_real *f, void *data)
{
    (void)t, (void)data;
    f[0] = y[1];
    f[1] = -9.81;
    return 0;
}

static void height(smith_real t, const smith_real *y, smith_real *values, void *data)
{
    (void)t, (void)data;
    values[0] = y[0];
}

static int bounce(size_t event, smith_real t, smith_real *y, void *data)
{
    (void)event, (void)data;
    printf("bounce at t = %.6f\n", t);
    y[1] *= -0.9;
    return 0;
}

int main(void)
{
    smith_real work[SMITH_EVENT_WORK(1)];
    const signed char downwards = -1;
    const smith_events events = {
        .count = 1, .values = height, .act = bounce, .directions = &downwards, .work = work};
    const smith_options options = {.rtol = 1e-8, .atol = 1e-8, .events = &events};
    const smith_system system = {.size = 2, .rhs = fall};
    const size_t bytes = radau_4_workspace_size(system.size);
    void *workspace = malloc(bytes);
    smith_stepper s;
    smith_status status = radau_4_init(&s, workspace, bytes, &system, 0, (smith_real[]){1, 0});
    if (status == SMITH_OK)
        status = smith_solve(&s, &options, 2);
    if (status != SMITH_OK)
        fprintf(stderr, "%s\n", smith_message(status));
    free(workspace);
    return status != SMITH_OK;
}
