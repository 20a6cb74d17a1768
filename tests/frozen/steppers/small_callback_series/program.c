/* Van der Pol's oscillator, y0' = y1 and eps y1' = (1 - y0^2) y1 - y0, through callbacks. */
#include <stdio.h>
#include <stdlib.h>

#include "pade_3_4.h"

static int van_der_pol(smith_series t, const smith_series *y, smith_series *f, void *data)
{
    (void)t;
    const smith_real eps = *(const smith_real *)data;
    const smith_series damping = smith_offset(1, smith_neg(smith_mul(y[0], y[0])));
    f[0] = y[1];
    f[1] = smith_scale(1 / eps, smith_sub(smith_mul(damping, y[1]), y[0]));
    return 0;
}

int main(void)
{
    smith_real eps = 1e-6, y[2] = {2, 0};
    const smith_system system = {.size = 2, .series = van_der_pol, .data = &eps};
    const smith_options options = {.rtol = 1e-8, .atol = 1e-8};
    const size_t bytes = pade_3_4_workspace_size(system.size);
    void *workspace = malloc(bytes);
    smith_stepper s;
    smith_driver driver;
    smith_status status = pade_3_4_init(&s, workspace, bytes, &system, 0, y);
    if (status == SMITH_OK)
        status = smith_driver_init(&driver, &s, &options, 2);
    for (int i = 1; status == SMITH_OK && i <= 4; i++) {
        status = smith_driver_sample(&driver, i * 0.5, y);
        if (status == SMITH_OK)
            printf("t = %g: %g %g\n", i * 0.5, y[0], y[1]);
    }
    if (status != SMITH_OK)
        fprintf(stderr, "%s\n", smith_message(status));
    free(workspace);
    return status != SMITH_OK;
}
