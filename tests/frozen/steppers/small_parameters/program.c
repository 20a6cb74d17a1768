/* Robertson's reactions, through a stepper specialised to kinetics.ode. */
#include <stdio.h>
#include <string.h>

#include "kinetics.h"

int main(void)
{
    static unsigned char workspace[KINETICS_WORKSPACE_BYTES];
    smith_real k[KINETICS_PARAMETERS];
    memcpy(k, kinetics_defaults, sizeof k);
    k[KINETICS_P_k1] = 0.1;
    const smith_options options = {.rtol = 1e-8, .atol = 1e-20};
    smith_stepper s;
    smith_status status = kinetics_init(&s, workspace, sizeof workspace, k, 0, NULL);
    if (status == SMITH_OK)
        status = smith_solve(&s, &options, KINETICS_T_END);
    if (status != SMITH_OK) {
        fprintf(stderr, "%s\n", smith_message(status));
        return 1;
    }
    printf("y1 = %g\n", (double)s.y[KINETICS_Y_y1]);
    return 0;
}
