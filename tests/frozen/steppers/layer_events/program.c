/* Drives a model's stepper through each layer of the interface. */
#include <stdio.h>

#include "it.h"

static void show(const char *what, smith_real t, const smith_real *y)
{
    printf("%s %.9g", what, (double)t);
    for (size_t i = 0; i < IT_STATES && i < 4; i++)
        printf(" %.9g", (double)y[i]);
    printf("\n");
}

int main(void)
{
    static unsigned char workspace[IT_WORKSPACE_BYTES + 1];
    static smith_real y[IT_STATES];
    const smith_real start = IT_T_START, span = IT_T_END - IT_T_START;
    const smith_real tolerance = (smith_real)(SMITH_REAL_BITS < 53 ? 1e-5 : 1e-9);
    const smith_options options = {.rtol = tolerance, .atol = tolerance};
    smith_stepper s;
    smith_driver driver;
    smith_control control;
    smith_status status = it_init(&s, workspace + 1, IT_WORKSPACE_BYTES, NULL, start, NULL);
    status = status ? status : smith_driver_init(&driver, &s, &options, IT_T_END);
    for (int row = 1; !status && row <= 4; row++) {
        const smith_real t = start + span * (smith_real)row / 4;
        status = smith_driver_sample(&driver, t, y);
        show("sample", t, y);
    }
    printf("events %ld\n", s.statistics.events);

    it_start(it_defaults, start, y);
    status = status ? status : it_init(&s, workspace, IT_WORKSPACE_BYTES, it_defaults, start, y);
    for (int step = 0; !status && step < 10; step++)
        status = smith_step(&s, span / 1024);
    show("fixed", s.t, s.y);

    smith_restart(&s);
    status = status ? status : smith_control_init(&control, &s, &options);
    while (!status && s.t != start + span / 32)
        status = smith_control_step(&control, &s, start + span / 32);
    show("controlled", s.t, s.y);
    printf("%s of order %d: %s\n", s.method->scheme, s.method->order, smith_message(status));
    return status != SMITH_OK;
}
