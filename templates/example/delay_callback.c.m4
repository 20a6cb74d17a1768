m4_dnl example.c, for a delay stepper that callbacks drive.
m4_dnl   T_name
/* Solves u' = -u(t - 1) and v' = -(the integral of exp(s - t) v(s) from 0 to t), with u = v = 1 up
 * to t = 0. Then u(3) = -1/6 and v(3) = -0.124355. Build it with: cc -O2 *.c -lm */
#include <stdio.h>
#include <stdlib.h>

#include "T_name.h"

enum { STATES = 2, PASTS = 2 };

static void rates(smith_real t, const smith_real *y, const smith_real *past, smith_real *f,
                  void *data)
{
    (void)t, (void)y, (void)data;
    f[0] = -past[0];
    f[1] = -past[1];
}

static smith_real fading(smith_real t, smith_real s, void *data)
{
    (void)data;
    return (smith_real)exp((double)(s - t));
}

static int history(smith_real t, smith_real *y, void *data)
{
    (void)t, (void)data;
    y[0] = y[1] = 1;
    return 0;
}

int main(void)
{
    const smith_past_value pasts[PASTS] = {{.state = 0, .lag = 1},
                                           {.state = 1, .kernel = fading, .is_convolution = true}};
    const smith_delay_equations equations = {
        .size = STATES, .past_count = PASTS, .pasts = pasts, .rhs = rates};
    const smith_delay_options options = {.end = 3, .step = (smith_real)1 / 32, .history = history};
    size_t bytes = 0;
    smith_status status = T_name«»_workspace(&equations, &options, &bytes);
    void *workspace = status == SMITH_OK ? malloc(bytes) : NULL;
    smith_delay run;
    smith_real y[STATES + PASTS];
    if (status == SMITH_OK)
        status = T_name«»_init(&run, workspace, bytes, &equations, &options);
    if (status == SMITH_OK)
        status = smith_delay_sample(&run, 3, y);
    if (status == SMITH_OK)
        printf("u(3) = %.6f, v(3) = %.6f\n", (double)y[0], (double)y[1]);
    else
        fprintf(stderr, "%s\n", smith_message(status));
    free(workspace);
    return status != SMITH_OK;
}
