#include "smith_flat.h"

#include <string.h>

int smith_integrate(smith_model_init *init, void *workspace, size_t bytes,
                    const smith_real *parameters, smith_real *t, smith_real t_end, smith_real *y,
                    smith_real rtol, smith_real atol, smith_real *h)
{
    if (workspace == NULL)
        return SMITH_BAD_ARGUMENT;
    smith_stepper s;
    smith_warning warning = SMITH_NO_WARNING;
    smith_status status = t != NULL && y != NULL && h != NULL
                              ? init(&s, workspace, bytes, parameters, *t, y)
                              : SMITH_BAD_ARGUMENT;
    if (status == SMITH_OK) {
        const smith_options options = {
            .rtol = rtol, .atol = atol, .first_step = smith_step_from_caller(*h, *t)};
        status = smith_solve_for_step(&s, &options, t_end, h);
        *t = s.t;
        memcpy(y, s.y, s.size * sizeof *y);
        warning = s.statistics.warning;
    }
    memcpy(workspace, &warning, sizeof warning);
    return status;
}
