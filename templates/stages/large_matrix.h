// The layout of matrix.h that leaves the work to a smith_linear. That solves with the negative of
// J + shift M.

#include "templates/core/linear.h"

#define HAS_MASS(w) (TAKES_MASS && (w)->linear.has_mass)

static smith_status rates_at(void *stepper, smith_real t, const smith_real *y, smith_real *f)
{
    return evaluate(stepper, t, y, f);
}

static smith_real increment_of(void *stepper, size_t j, smith_real y_j)
{
    const step_work *w = ((const smith_stepper *)stepper)->work;
    return smith_increment(y_j, motion_of(stepper, j), w->peak[j]);
}

/* The Jacobian at `point`. */
static smith_status evaluate_jacobian(smith_stepper *s, smith_real t)
{
    const step_work *w = s->work;
    return w->linear.method->linearise(w->linear.work,
                                       &(smith_point){t, w->point, rates_at, increment_of, s});
}

static smith_status factor_matrix(smith_stepper *s)
{
    const step_work *w = s->work;
    return w->linear.method->factor(w->linear.work, 0, -w->shift, 0);
}

/* A failure is kept for the end of the attempt, and leaves NaN, which hastens that. */
static void solve(step_work *w, smith_real *x)
{
    EACH_PLACE (i, w) {
        x[i] = -x[i];
        w->imaginary[i] = 0;
    }
    if (w->solver_status == SMITH_OK)
        w->solver_status = w->linear.method->solve(w->linear.work, 0, x, w->imaginary);
    if (w->solver_status != SMITH_OK)
        x[0] = (smith_real)NAN;
}

static smith_status start_solver(smith_stepper *s)
{
    step_work *w = s->work;
#ifdef T_has_model
    const smith_pattern pattern = model_pattern(w);
    const smith_status status =
        solver_init(&w->linear, w->solver_workspace, w->solver_bytes, &pattern);
    if (status != SMITH_OK)
        return status;
#endif
    s->has_mass = HAS_MASS(w);
    w->start_shift = 1;
    return SMITH_OK;
}

static smith_status make_start(smith_stepper *s)
{
#ifdef T_takes_mass
    step_work *w = s->work;
    if (!HAS_MASS(w))
        return SMITH_OK;
    smith_consistent start = {
        .stepper = s,
        .linear = &w->linear,
        .at = {s->t, NULL, rates_at, increment_of, s},
        .vectors = {w->y_end, w->point, w->f, w->error, w->product, w->imaginary},
        .shift = w->start_shift,
    };
#ifdef T_has_model
    mass_entries(w->system.parameters, w->mass);
#endif
    const smith_status status = smith_start_consistently(&start);
    w->start_shift = start.shift;
    return status;
#else
    (void)s;
    return SMITH_OK;
#endif
}

/* x += M v */
SMITH_INLINE void add_mass_times(step_work *w, smith_real *x, const smith_real *v)
{
    if (HAS_MASS(w)) {
        w->linear.method->times_mass(w->linear.work, v, w->product);
        v = w->product;
    }
    EACH_PLACE (i, w)
        x[i] += v[i];
}

/* As that of small_matrix.h, but it bounds whole rows. Where the solver cannot tell, the bound on a
 * row stands for it, if there is one. */
SMITH_INLINE void times_magnitudes(const step_work *w, smith_real most, const smith_real *x,
                                   smith_real *product)
{
    const bool is_known = w->linear.method->times_magnitudes != NULL;
    smith_real largest = 0;
    for (size_t i = 0; i < SIZE(w); i++)
        largest = smith_larger(fabs(x[i]), largest);
    if (is_known)
        w->linear.method->times_magnitudes(w->linear.work, x, product);
    const smith_real bound = most * largest, guess = isfinite(bound) ? bound : 0;
    for (size_t i = 0; i < SIZE(w); i++)
        product[i] = is_known ? smith_smaller(bound, product[i]) : guess;
}

/* A model's entries arrive mended, and those of callbacks are the solver's own. */
static bool mend_jacobian(step_work *w)
{
    (void)w;
    return false;
}
