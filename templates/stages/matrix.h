// The matrix M - g h J of both implicit kinds. It is factored as J + shift M, which leaves J as it
// is, so `solve` takes a right side that has been multiplied by that shift, -1 / (g h).

/* ---- The matrix ---- */

#ifndef T_has_generated_factors
/* About how far a state moves in a step. */
static smith_real motion_of(const smith_stepper *s, size_t i)
{
    return s->has_mass ? 0 : s->step * ((const step_work *)s->work)->rate[i];
}

#endif
/* Sets to 0 the values that are not finite, and says whether there were any. */
static bool drop_undefined(smith_real *x, size_t count)
{
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        found = found || !isfinite(x[i]);
        x[i] = isfinite(x[i]) ? x[i] : 0;
    }
    return found;
}

#ifdef T_is_large
#include "templates/stages/large_matrix.h"
#else
#include "templates/stages/small_matrix.h"
#endif

#ifdef T_takes_mass
/* The equations' rounding errors are tried with two patterns of signs. */
static void estimate_rounding_floor(step_work *w)
{
    enum { ROUNDINGS = 16 };
    smith_real *errors = w->rounding_floor;
    times_magnitudes(w, (smith_real)INFINITY, w->y, errors);
    for (size_t i = 0; i < SIZE(w); i++)
        w->error[i] = i % 2 == 0 ? errors[i] : -errors[i];
    solve(w, errors);
    solve(w, w->error);
    for (size_t i = 0; i < SIZE(w); i++) {
        const smith_real sum = fabs(errors[i]) + fabs(w->error[i]);
        errors[i] = isfinite(sum) ? ROUNDINGS * AMPLIFICATION * SMITH_EPSILON * sum : 0;
    }
}
#endif

SMITH_INLINE smith_status factor(smith_stepper *s, smith_real g, smith_real h)
{
    step_work *w = s->work;
    w->shift = -1 / g / h;
    const smith_status status = factor_matrix(s);
#ifdef T_takes_mass
    if (status == SMITH_OK && HAS_MASS(w))
        estimate_rounding_floor(w);
#endif
    return status;
}

/* Turns the slope in `error` into the defect, and passes that through the last factors. In a stiff
 * component the result is the error of the dense output. */
static void filter_defect(step_work *w, smith_real h)
{
    int last = OWN_STAGES - 1;
    while (last > 0 && DIAGONAL[last] == 0)
        last--;
    EACH_PLACE (i, w)
        w->f[i] *= -h;
    add_mass_times(w, w->f, w->error);
    EACH_PLACE (i, w)
        w->error[i] = DIAGONAL[last] * w->shift * w->f[i];
    solve(w, w->error);
}

static inline smith_status complete_stages(smith_stepper *s, const step_request *step)
{
    (void)s, (void)step;
    return SMITH_OK;
}

#define STAGE_UNIT(h) ((smith_real)1)
