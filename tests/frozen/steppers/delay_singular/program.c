/* Solves the model over its own interval in about 1000 steps, and prints the states at eleven
 * times. Build it with: cc -O2 *.c -lm */
#include <stdio.h>
#include <stdlib.h>

#include "it.h"

int main(void)
{
    static smith_real y[IT_VALUES];
    const smith_real start = IT_T_START, end = IT_T_END;
    const smith_real step = it_fit_step(NULL, end > start ? (end - start) / 1000 : 1);
    const smith_delay_options options = {.start = start, .end = end, .step = step};
    size_t bytes = 0;
    smith_status status = step > 0 ? it_workspace(&options, &bytes) : SMITH_BAD_LAG;
    void *workspace = status == SMITH_OK ? malloc(bytes) : NULL;
    smith_delay run;
    if (status == SMITH_OK)
        status = it_init(&run, workspace, bytes, &options);
    for (int row = 0; status == SMITH_OK && row <= 10; row++) {
        const smith_real t = row < 10 ? start + (end - start) * (smith_real)row / 10 : end;
        status = smith_delay_sample(&run, t, y);
        if (status != SMITH_OK)
            break;
        printf("%g", (double)t);
        for (int i = 0; i < IT_STATES; i++)
            printf(",%g", (double)y[i]);
        printf("\n");
    }
    if (status != SMITH_OK)
        fprintf(stderr, "%s\n", smith_message(status));
    free(workspace);
    return status != SMITH_OK;
}
