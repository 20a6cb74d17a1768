/* Mackey and Glass's equation by collocation, with a history in static memory.
 *
 *     stepsmith emit radau:4 --model tests/data/delay/mackey_glass.ode -o out
 *     cc -O2 -Iruntime -Iout docs/examples/with_history.c out/mackey_glass.c runtime/smith*.c -lm
 */
#include <stdio.h>

#include "mackey_glass.h"

int main(void)
{
    static unsigned char workspace[MACKEY_GLASS_WORKSPACE_BYTES];
    static unsigned char few[MACKEY_GLASS_HISTORY_BYTES(4)], many[MACKEY_GLASS_HISTORY_BYTES(200)];
    const smith_options options = {.rtol = 1e-9, .atol = 1e-9};
    smith_stepper s;
    smith_driver driver;
    smith_real y[MACKEY_GLASS_VALUES];
    smith_status status = mackey_glass_init(&s, workspace, sizeof workspace, NULL, 0, NULL);
    if (status == SMITH_OK)
        status = mackey_glass_use_history(&s, few, sizeof few, 0);
    if (status == SMITH_OK)
        status = smith_driver_init(&driver, &s, &options, 10000);
    if (status == SMITH_OK)
        status = smith_driver_sample(&driver, 30, y);
    if (status == SMITH_HISTORY_FULL) { /* nothing is lost: give it more, and ask again */
        printf("The history is full after %ld steps.\n", s.statistics.steps);
        status = mackey_glass_use_history(&s, many, sizeof many, 0);
        if (status == SMITH_OK)
            status = smith_driver_sample(&driver, 30, y);
    }
    if (status == SMITH_OK) {
        mackey_glass_past(&s, 30, y);
        printf("x(13) = %.7f\n", y[MACKEY_GLASS_STATES]);
        status = smith_driver_sample(&driver, 10000, y); /* old steps make way for new ones */
    }
    printf("t = %g: %s\n", s.t, smith_message(status));
    return status != SMITH_OK;
}
