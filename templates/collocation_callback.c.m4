m4_dnl The system part of a collocation stepper that callbacks drive. Like collocation_model, it
m4_dnl defines step_work, SIZE, MARGINS, the Jacobian's pattern and the system_ functions.

/* ---- The system, through its callbacks ---- */

enum { MARGINS = 0 };

#define SYSTEM_ARRAYS(X, n) \
    X(smith_real, jacobian, (n) * (n)) \
    X(smith_real, nudged_f, n) \
    X(smith_series, series_y, n) \
    X(smith_series, series_f, n)

#define DECLARE_ARRAY(type, name, count) type *name;

typedef struct {
    STEP_ARRAYS(DECLARE_ARRAY, 0)
    step_memory memory;
    smith_system system;
} step_work;

#define EACH_STATE(i, w) for (size_t i = 0; (i) < SIZE(w); (i)++)
#define EACH_ENTRY(e, w) for (size_t e = 0; (e) < ENTRIES(w); (e)++)
#define SIZE(w) ((w)->system.size)
#define ENTRIES(w) (SIZE(w) * SIZE(w))
#define ENTRY_ROW(w, e) ((e) / SIZE(w))
#define ENTRY_COLUMN(w, e) ((e) % SIZE(w))
m4_ifdef(«T_takes_mass», «m4_dnl
#define HAS_MASS(w) ((w)->system.mass != NULL)
#define MASS_ENTRIES(w) ENTRIES(w)
#define MASS_ROW(w, e) ENTRY_ROW(w, e)
#define MASS_COLUMN(w, e) ENTRY_COLUMN(w, e)
#define MASS(w, e) ((w)->system.mass[e])
»)m4_dnl

static smith_status callback_status(int code)
{
    if (code == 0)
        return SMITH_OK;
    return code > 0 ? SMITH_NOT_FINITE : SMITH_STOPPED;
}

static void system_hold(smith_stepper *s)
{
    (void)s;
}

/* series_f from series_y. */
static smith_status system_series(const step_work *w, smith_series t)
{
    return callback_status(w->system.series(t, w->series_y, w->series_f, w->system.data));
}

static smith_status system_point(const step_work *w, smith_real t, const smith_real *y,
                                 smith_real *f)
{
    if (w->system.rhs != NULL)
        return callback_status(w->system.rhs(t, y, f, w->system.data));
    for (size_t i = 0; i < SIZE(w); i++)
        w->series_y[i] = (smith_series){1, {y[i]}};
    const smith_status status = system_series(w, (smith_series){1, {t}});
    for (size_t i = 0; i < SIZE(w); i++)
        f[i] = w->series_f[i].c[0];
    return status;
}

/* F from u, into the residual. */
static smith_status system_block(const step_work *w, const smith_block *times)
{
    smith_status status = SMITH_OK;
    for (int lane = 0; status == SMITH_OK && lane < UNKNOWNS; lane++) {
        if (smith_level[lane] > 0)
            continue;
        if (SMITH_JET_DEPTH == 1) {
            for (size_t i = 0; i < SIZE(w); i++)
                w->point[i] = smith_lane(&w->u[i], lane);
            status = system_point(w, smith_lane(times, lane), w->point, w->f);
            for (size_t i = 0; i < SIZE(w); i++)
                smith_lanes(&w->residual[i])[lane] = w->f[i];
        } else {
            const smith_series t = smith_jet_read(times, lane);
            for (size_t i = 0; i < SIZE(w); i++)
                w->series_y[i] = smith_jet_read(&w->u[i], lane);
            status = system_series(w, t);
            for (size_t i = 0; i < SIZE(w); i++)
                smith_jet_write(&w->residual[i], lane, &w->series_f[i], t.terms);
        }
    }
    return status;
}

/* Column j, exactly, as the first Taylor coefficient along y_j. */
static smith_status column_by_series(const step_work *w, smith_real t, size_t j)
{
    for (size_t i = 0; i < SIZE(w); i++)
        w->series_y[i] = (smith_series){2, {w->point[i], i == j ? 1 : 0}};
    const smith_status status = system_series(w, (smith_series){2, {t}});
    for (size_t i = 0; i < SIZE(w); i++)
        w->jacobian[i * SIZE(w) + j] = w->series_f[i].c[1];
    return status;
}

/* The nudge keeps the sign of y_j, and grows with its size, its motion and its past. */
static smith_status column_by_difference(const step_work *w, smith_real t, size_t j)
{
    const smith_real kept = w->point[j];
    smith_real size = fabs(kept) + fabs(smith_lane(&w->z[j], LAST_LANE));
    size = smith_larger(size, w->peak[j] * sqrt(SMITH_EPSILON));
    w->point[j] += copysign(sqrt(SMITH_EPSILON) * (size > SMITH_TINY ? size : 1), kept);
    const smith_real nudge = w->point[j] - kept;
    const smith_status status = system_point(w, t, w->point, w->nudged_f);
    w->point[j] = kept;
    for (size_t i = 0; i < SIZE(w); i++)
        w->jacobian[i * SIZE(w) + j] = (w->nudged_f[i] - w->f[i]) / nudge;
    return status;
}

/* The Jacobian at `point`. */
static smith_status system_jacobian(const step_work *w, smith_real t, smith_statistics *statistics)
{
    if (w->system.jacobian != NULL) {
        memset(w->jacobian, 0, ENTRIES(w) * sizeof *w->jacobian);
        return callback_status(w->system.jacobian(t, w->point, w->jacobian, w->system.data));
    }
    const bool exact = w->system.series != NULL;
    smith_status status = exact ? SMITH_OK : system_point(w, t, w->point, w->f);
    for (size_t j = 0; status == SMITH_OK && j < SIZE(w); j++)
        status = exact ? column_by_series(w, t, j) : column_by_difference(w, t, j);
    statistics->evaluations += (long)SIZE(w) + !exact;
    return status;
}
