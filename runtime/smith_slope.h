/* The slope of the solution through any point, for the safeguards. Private to the runtime. */
#ifndef SMITH_SLOPE_H
#define SMITH_SLOPE_H

#include "smith_step.h"

/* Returns the slope at (t, y), which lasts until the stepper is next used, or NULL if it has none.
 * With a mass matrix, or a method without `rates`, only a restart there can tell. That makes the
 * algebraic unknowns in y consistent, and leaves another restart due. */
static inline const smith_real *smith_slope_at(smith_stepper *s, smith_real t, smith_real *y)
{
    if (s->method->rates != NULL && !s->has_mass) {
        bool exists = s->method->rates(s, t, y, s->scratch) == SMITH_OK;
        for (size_t i = 0; exists && i < s->size; i++)
            exists = isfinite(s->scratch[i]);
        return exists ? s->scratch : NULL;
    }
    /* A restart may write the switching functions at the front of the scratch space. */
    smith_real *kept = s->scratch + s->method->margin_count;
    const smith_real now = s->t;
    for (size_t i = 0; i < s->size; i++) {
        kept[i] = s->y[i];
        s->y[i] = y[i];
    }
    s->t = t;
    smith_restart(s);
    const smith_status status = smith_prepare(s);
    for (size_t i = 0; i < s->size; i++) {
        y[i] = s->y[i];
        s->y[i] = kept[i];
    }
    s->t = s->t_before = now;
    smith_restart(s);
    return status == SMITH_OK ? s->slope : NULL;
}

#endif
