/* Robertson's reactions in a thousand cells, each with its own first rate constant. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kinetics_batch.h"

enum { CELLS = 1000, THREADS = 2 };

int main(void)
{
    static smith_real k[CELLS][KINETICS_PARAMETERS], y[CELLS][KINETICS_STATES];
    static smith_status statuses[CELLS];
    for (int cell = 0; cell < CELLS; cell++) {
        memcpy(k[cell], kinetics_defaults, sizeof k[cell]);
        k[cell][KINETICS_P_k1] = 0.04 * (cell + 1) / CELLS;
        kinetics_start(k[cell], 0, y[cell]);
    }
    const smith_options options = {.rtol = 1e-6, .atol = 1e-12};
    const smith_batch batch = {.count = CELLS,
                               .t_end = 40,
                               .parameters = k[0],
                               .y = y[0],
                               .statuses = statuses,
                               .threads = THREADS};
    const size_t bytes = kinetics_batch_workspace_size(THREADS);
    void *workspace = malloc(bytes);
    const smith_status status = kinetics_solve_batch(&batch, &options, workspace, bytes);
    printf("%s: y1 = %.5f in the last cell\n", smith_message(status), y[CELLS - 1][KINETICS_Y_y1]);
    free(workspace);
    return status != SMITH_OK;
}
