m4_dnl example.c, for a delay stepper.
m4_dnl   T_name, T_NAME
/* Solves the model over its own interval in about 1000 steps, and prints the states at eleven
 * times. Build it with: cc -O2 *.c -lm */
#include <stdio.h>
#include <stdlib.h>

#include "T_name.h"

int main(void)
{
    static smith_real y[T_NAME«»_VALUES];
    const smith_real start = T_NAME«»_T_START, end = T_NAME«»_T_END;
    const smith_real step = T_name«»_fit_step(NULL, end > start ? (end - start) / 1000 : 1);
    const smith_delay_options options = {.start = start, .end = end, .step = step};
    size_t bytes = 0;
    smith_status status = step > 0 ? T_name«»_workspace(&options, &bytes) : SMITH_BAD_LAG;
    void *workspace = status == SMITH_OK ? malloc(bytes) : NULL;
    smith_delay run;
    if (status == SMITH_OK)
        status = T_name«»_init(&run, workspace, bytes, &options);
    for (int row = 0; status == SMITH_OK && row <= 10; row++) {
        const smith_real t = row < 10 ? start + (end - start) * (smith_real)row / 10 : end;
        status = smith_delay_sample(&run, t, y);
        if (status != SMITH_OK)
            break;
        printf("%g", (double)t);
        for (int i = 0; i < T_NAME«»_STATES; i++)
            printf(",%g", (double)y[i]);
        printf("\n");
    }
    if (status != SMITH_OK)
        fprintf(stderr, "%s\n", smith_message(status));
    free(workspace);
    return status != SMITH_OK;
}
