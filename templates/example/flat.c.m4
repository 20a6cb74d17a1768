m4_dnl example.c, for a stepper in a single file.
m4_dnl   T_name, T_NAME
/* Solves the model over its own interval, and prints the states at eleven times.
 * Build it with: cc -O2 *.c -lm */
#include <stdio.h>

#include "T_name.h"

typedef T_name«»_real real;

int main(void)
{
    static unsigned char workspace[T_NAME«»_WORKSPACE_BYTES];
    static real y[T_NAME«»_STATES];
    const real start = T_NAME«»_T_START, end = T_NAME«»_T_END;
    real t = start, h = 0;
    T_name«»_start(NULL, t, y);
    for (int row = 0; row <= 10; row++) {
        const real next = row < 10 ? start + (end - start) * (real)row / 10 : end;
        const int status =
            T_name«»_integrate(workspace, NULL, &t, next, y, (real)1e-4, (real)1e-10, &h);
        if (status != 0) {
            fprintf(stderr, "%s\n", T_name«»_message(status));
            return 1;
        }
        printf("%g", (double)t);
        for (size_t i = 0; i < T_NAME«»_STATES; i++)
            printf(",%g", (double)y[i]);
        printf("\n");
    }
    return 0;
}
