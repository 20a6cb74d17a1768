m4_dnl example.c, for a stepper with the interface of model.h.
m4_dnl   T_name, T_NAME
/* Solves the model over its own interval, and prints the states at eleven times.
 * Build it with: cc -O2 *.c -lm */
#include <stdio.h>

#include "T_name.h"

int main(void)
{
    static unsigned char workspace[T_NAME«»_WORKSPACE_BYTES];
    static smith_real y[T_NAME«»_STATES];
    const smith_real start = T_NAME«»_T_START, end = T_NAME«»_T_END;
    const smith_options options = {.rtol = (smith_real)1e-4, .atol = (smith_real)1e-10};
    smith_stepper s;
    smith_driver driver;
    smith_status status = T_name«»_init(&s, workspace, sizeof workspace, NULL, start, NULL);
    if (status == SMITH_OK)
        status = smith_driver_init(&driver, &s, &options, end);
    for (int row = 0; status == SMITH_OK && row <= 10; row++) {
        const smith_real t = row < 10 ? start + (end - start) * (smith_real)row / 10 : end;
        status = smith_driver_sample(&driver, t, y);
        if (status != SMITH_OK)
            break;
        printf("%g", (double)t);
        for (size_t i = 0; i < s.size; i++)
            printf(",%g", (double)y[i]);
        printf("\n");
    }
    if (status != SMITH_OK)
        fprintf(stderr, "%s\n", smith_message(status));
    return status != SMITH_OK;
}
