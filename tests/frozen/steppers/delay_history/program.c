/* Mackey and Glass's x' = beta x(t - tau) / (1 + x(t - tau)^n) - gamma x, with a lag and a history
 * chosen at run time.
 *
 *     stepsmith emit delay:6 --model tests/data/delay/mackey_glass.ode -o out
 *     cc -O2 -Iruntime -Iout docs/examples/with_delays.c out/mackey_glass.c \
 *         runtime/smith_delay*.c -lm
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "mackey_glass.h"

static int constant_history(smith_real t, smith_real *y, void *level)
{
    (void)t;
    y[MACKEY_GLASS_Y_x] = *(const smith_real *)level;
    return 0;
}

int main(void)
{
    smith_real parameters[MACKEY_GLASS_PARAMETERS], level = 0.5, y[MACKEY_GLASS_VALUES];
    memcpy(parameters, mackey_glass_defaults, sizeof parameters);
    parameters[MACKEY_GLASS_P_tau] = 6;
    const smith_delay_options options = {.end = 50,
                                         .step = mackey_glass_fit_step(parameters, 0.07),
                                         .parameters = parameters,
                                         .history = constant_history,
                                         .data = &level};
    size_t bytes = 0;
    smith_status status = mackey_glass_workspace(&options, &bytes);
    void *workspace = status == SMITH_OK ? malloc(bytes) : NULL;
    smith_delay run;
    if (status == SMITH_OK)
        status = mackey_glass_init(&run, workspace, bytes, &options);
    for (int t = 5; status == SMITH_OK && t <= 50; t += 5)
        if ((status = smith_delay_sample(&run, t, y)) == SMITH_OK)
            printf("t = %d: x = %.9f\n", t, y[MACKEY_GLASS_Y_x]);
    if (status != SMITH_OK)
        fprintf(stderr, "%s\n", smith_message(status));
    free(workspace);
    return status != SMITH_OK;
}
