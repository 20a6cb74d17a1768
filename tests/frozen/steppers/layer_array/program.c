/* Particles of a thousand sizes relax towards a gas that speeds up: tau v' + v = 1 + t. */
#include <stdio.h>

#include "taylor_3_degree1.h"

enum { PARTICLES = 1000, STEPS = 10 };

int main(void)
{
    static double tau[PARTICLES], one[PARTICLES], before[PARTICLES], after[PARTICLES], v[PARTICLES];
    const double h = 1.0 / STEPS, *a[] = {one, one}, *f[] = {before, after};
    for (int i = 0; i < PARTICLES; i++) {
        tau[i] = 1e-6 * (i + 1) * (i + 1);
        one[i] = 1;
    }
    for (int step = 0; step < STEPS; step++) {
        for (int i = 0; i < PARTICLES; i++) {
            before[i] = 1 + step * h;
            after[i] = 1 + (step + 1) * h;
        }
        size_t failed = 0;
        const smith_status status =
            taylor_3_degree1_step_array(PARTICLES, tau, h, a, f, v, &failed);
        if (status != SMITH_OK) {
            fprintf(stderr, "particle %zu: %s\n", failed, smith_message(status));
            return 1;
        }
    }
    printf("lightest %.6f, heaviest %.6f\n", v[0], v[PARTICLES - 1]);
    return 0;
}
