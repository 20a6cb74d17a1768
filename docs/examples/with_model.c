/* Robertson's reactions, through a stepper specialised to rober.ode. */
#include <stdio.h>

#include "rober.h"

int main(void)
{
    static unsigned char workspace[ROBER_WORKSPACE_BYTES];
    const smith_options options = {.rtol = 1e-8, .atol = 1e-20};
    smith_stepper s;
    smith_status status = rober_init(&s, workspace, sizeof workspace, NULL, ROBER_T_START, NULL);
    if (status == SMITH_OK)
        status = smith_solve(&s, &options, ROBER_T_END);
    if (status != SMITH_OK) {
        fprintf(stderr, "%s\n", smith_message(status));
        return 1;
    }
    printf("y1 = %g after %ld steps\n", (double)s.y[ROBER_Y_y1], s.statistics.steps);
    return 0;
}
