// The layout of matrix.h that factors by itself: in a model's generated order, or densely.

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

/* Without room to pivot, a bad pivot fails the step; a shorter one has a stronger diagonal. */
SMITH_INLINE smith_status factor_matrix(smith_stepper *s)
{
    step_work *w = s->work;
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
    return SMITH_OK;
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

/* Sets `product` to |J| |x|, with no entry of J counted as more than `most`. */
SMITH_INLINE void times_magnitudes(const step_work *w, smith_real most, const smith_real *x,
                                   smith_real *product)
{
    memset(product, 0, SIZE(w) * sizeof *product);
    for (size_t e = 0; e < ENTRY_COUNT(w); e++)
        product[ENTRY_ROW(w, e)] +=
            smith_smaller(fabs(w->jacobian[e]), most) * fabs(x[ENTRY_COLUMN(w, e)]);
}

static bool mend_jacobian(step_work *w)
{
    return drop_undefined(w->jacobian, ENTRY_COUNT(w));
}
