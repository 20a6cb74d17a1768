// Enclosures need the dense output, which can cost an explicit table half as much again as its
// step. This far cheaper test spares both where no sharp term comes near to being steep.

/* ---- Steps in which every sharp term is gentle ---- */

#include "templates/core/gentle.h"

/* A state leaves the range between its ends only if its slope changes sign among the stages. */
SMITH_INLINE void bound_states(step_work *w, smith_real h, smith_real *restrict centres,
                               smith_real *restrict radii)
{
    EACH_PLACE (i, w) {
        smith_real rise = 0, fall = 0;
        SMITH_UNROLL
        for (int stage = 0; stage < OWN_STAGES; stage++) {
            rise = smith_larger(rise, w->u[stage][i]);
            fall = smith_smaller(fall, w->u[stage][i]);
        }
        centres[i] = (w->y[i] + w->y_end[i]) / 2;
        radii[i] = (fabs(w->y_end[i] - w->y[i]) + fabs(h) * smith_smaller(rise, -fall)) / 2;
    }
}

static bool step_is_gentle(smith_stepper *s, const step_request *step)
{
    step_work *w = s->work;
    bound_states(w, step->h, w->point, w->error);
    return terms_are_gentle(w->system.held, s->t, step->h, w->point, w->error);
}
