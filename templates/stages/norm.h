/* ---- Errors ---- */

#include "templates/stages/squares.h"

/* Sets `allowed` for a step that moves from y to this point. It is NaN if the point is not finite,
 * and so then is any norm. */
SMITH_INLINE void allow_errors(step_work *w, const smith_tolerance *tolerance, const smith_real *to)
{
    const smith_real absolute = tolerance->absolute, relative = tolerance->relative;
    EACH_PLACE (i, w)
        w->allowed[i] = absolute + relative * smith_larger(fabs(w->y[i]), fabs(to[i])) + 0 * to[i];
    if (tolerance->relatives != NULL || tolerance->absolutes != NULL)
        for (size_t i = 0; i < SIZE(w); i++)
            w->allowed[i] =
                smith_allowed(tolerance, i, smith_larger(fabs(w->y[i]), fabs(to[i]))) + 0 * to[i];
#ifdef T_takes_mass
    EACH_PLACE (i, w)
        w->allowed[i] = smith_larger(w->rounding_floor[i], w->allowed[i]);
#endif
}

/* The root mean square of `error`, which it leaves in units of what is allowed. */
SMITH_INLINE smith_real error_norm(step_work *w)
{
    EACH_PLACE (i, w)
        w->error[i] *= 1 / w->allowed[i]; /* the division need not wait for the error */
    return sqrt(sum_of_squares(w->error, PADDED(SIZE(w)), 1) * (1 / (smith_real)SIZE(w)));
}
