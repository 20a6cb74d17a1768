m4_dnl The system part of an explicit Chebyshev stepper that callbacks drive. Like
m4_dnl stabilised_model, it defines step_work, MARGINS and the system_ functions.

/* ---- The system, through its callbacks ---- */

enum { MARGINS = 0 };

typedef struct {
    step_vectors vectors;
    step_memory memory;
    smith_system system;
} step_work;

static smith_status system_rates(smith_stepper *s, smith_real t, const smith_real *y, smith_real *f)
{
    const step_work *w = s->work;
    const int code = w->system.rhs(t, y, f, w->system.data);
    s->statistics.evaluations++;
    if (code == 0)
        return SMITH_OK;
    return code > 0 ? SMITH_NOT_FINITE : SMITH_STOPPED;
}

/* Sets a bound on the spectral radius at (t, y), or -1 if there is none. */
static smith_status system_bound(const smith_stepper *s, smith_real *bound)
{
    const step_work *w = s->work;
    *bound = -1;
    if (w->system.spectral_radius == NULL)
        return SMITH_OK;
    const smith_real given = w->system.spectral_radius(s->t, s->y, w->system.data);
    *bound = smith_largest_of_all(s, given >= 0 ? given : (smith_real)INFINITY);
    return isfinite(*bound) ? SMITH_OK : SMITH_BAD_SPECTRUM;
}
