m4_dnl example.c, for a scheme with the interface of layer.h.
m4_dnl   T_name, T_NAME
/* Solves eps u' + u = x from u(0) = 1, on a grid that is finer within the boundary layer.
 * Build it with: cc -O2 *.c -lm */
#include <math.h>
#include <stdio.h>

#include "T_name.h"

enum { STEPS = 20, POINTS = T_NAME«»_POINTS };

int main(void)
{
    const double eps = 0.05;
    smith_real u = 1;
    printf("x,u,exact\n");
    for (int i = 0; i < STEPS; i++) {
        const double left = pow((double)i / STEPS, 2), right = pow((double)(i + 1) / STEPS, 2);
        smith_real a[POINTS], f[POINTS];
        for (int j = 0; j < POINTS; j++) {
            a[j] = 1;
            f[j] = (smith_real)m4_ifdef(«T_stride»,
                «(left + (right - left) * j / (POINTS - 1))», «right»);
        }
        const smith_status status =
            T_name«»_step((smith_real)eps, (smith_real)(right - left), a, f, &u);
        if (status != SMITH_OK) {
            fprintf(stderr, "%s\n", smith_message(status));
            return 1;
        }
        printf("%g,%g,%g\n", right, (double)u, right - eps + (1 + eps) * exp(-right / eps));
    }
    return 0;
}
