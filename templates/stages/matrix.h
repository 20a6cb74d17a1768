// The matrix M - g h J of both implicit kinds. It is factored as J + shift M, which leaves J as it
// is, so `solve` takes a right side that has been multiplied by that shift, -1 / (g h).

/* ---- The matrix ---- */

#ifndef T_has_model
/* About how far a state moves in a step. */
static smith_real motion_of(const smith_stepper *s, size_t i)
{
    return s->has_mass ? 0 : s->step * ((const step_work *)s->work)->rate[i];
}

#endif
#include "templates/core/jacobian.h"

#ifdef T_has_model
#include "templates/stages/pivots.h"

#endif
#ifdef T_can_pivot
OUT_OF_LINE static bool factor_with_pivoting(step_work *w)
{
    const size_t n = SIZE(w);
    memset(w->pivoted, 0, n * n * sizeof *w->pivoted);
    for (size_t e = 0; e < ENTRY_COUNT(w); e++)
        w->pivoted[ENTRY_ROW(w, e) * n + ENTRY_COLUMN(w, e)] = w->jacobian[e];
#ifdef T_takes_mass
    for (size_t e = 0; HAS_MASS(w) && e < MASS_ENTRIES(w); e++)
        w->pivoted[MASS_ROW(w, e) * n + MASS_COLUMN(w, e)] += w->shift * MASS(w)[e];
#endif
    for (size_t i = 0; !HAS_MASS(w) && i < n; i++)
        w->pivoted[i * n + i] += w->shift;
    return smith_lu_factor(w->pivoted, w->pivoted + n * n, n) != 0;
}
#endif

/* Solves the factored system in place. */
static void solve(step_work *w, smith_real *x)
{
#ifdef T_has_model
#ifdef T_can_pivot
    if (w->is_pivoted) {
        smith_lu_solve(w->pivoted, w->pivoted + SIZE(w) * SIZE(w), SIZE(w), x);
        return;
    }
#endif
    sparse_solve(w->jacobian, w->sparse, x);
#else
    smith_lu_solve(w->pivoted, w->pivoted + SIZE(w) * SIZE(w), SIZE(w), x);
#endif
}

#ifdef T_takes_mass
/* The equations' rounding errors are tried with two patterns of signs. */
static void estimate_rounding_floor(step_work *w)
{
    enum { ROUNDINGS = 16 };
    smith_real *errors = w->rounding_floor;
    memset(errors, 0, SIZE(w) * sizeof *errors);
    for (size_t e = 0; e < ENTRY_COUNT(w); e++)
        errors[ENTRY_ROW(w, e)] += fabs(w->jacobian[e] * w->y[ENTRY_COLUMN(w, e)]);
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

/* Without room to pivot, a bad pivot fails the step; a shorter one has a stronger diagonal. */
SMITH_INLINE smith_status factor(smith_stepper *s, smith_real g, smith_real h)
{
    step_work *w = s->work;
    w->shift = -1 / g / h;
#ifdef T_has_model
    sparse_factor(w->shift, MASS(w), w->jacobian, w->sparse);
#ifdef T_can_pivot
    w->is_pivoted = !(pivot_growth(w->sparse, w->shift) < 1 / SMITH_EPSILON);
    s->statistics.pivoted += w->is_pivoted;
    if (w->is_pivoted && !factor_with_pivoting(w))
        return SMITH_SINGULAR;
#else
    if (!(pivot_growth(w->sparse, w->shift) < 1 / SMITH_EPSILON))
        return SMITH_SINGULAR;
#endif
#else
    if (!factor_with_pivoting(w))
        return SMITH_SINGULAR;
#endif
#ifdef T_takes_mass
    if (HAS_MASS(w))
        estimate_rounding_floor(w);
#endif
    return SMITH_OK;
}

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

static smith_status make_start(smith_stepper *s)
{
#ifdef T_takes_mass
    step_work *w = s->work;
    if (HAS_MASS(w))
        return make_consistent(s, w->pivoted, w->pivoted + 4 * SIZE(w) * SIZE(w));
#endif
    (void)s;
    return SMITH_OK;
}

/* x += M v */
SMITH_INLINE void add_mass_times(const step_work *w, smith_real *restrict x,
                                 const smith_real *restrict v)
{
    (void)w;
#ifdef T_takes_mass
    for (size_t e = 0; HAS_MASS(w) && e < MASS_ENTRIES(w); e++)
        x[MASS_ROW(w, e)] += MASS(w)[e] * v[MASS_COLUMN(w, e)];
#endif
    for (size_t i = 0; !HAS_MASS(w) && i < PADDED(SIZE(w)); i++)
        x[i] += v[i];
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
