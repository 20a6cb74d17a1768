// The Jacobian and the mass matrix, for a kind whose step_work has `jacobian`, `point`, `y` and
// `slope`. With a model that has a mass matrix, it also has `mass`. With callbacks it has `f`,
// `perturbed_f` and `peak`, and has defined motion_of(s, i): about how far a state moves in a step.

#ifdef T_has_model
#define ENTRY_COUNT(w) ((size_t)JACOBIAN_ENTRIES)
#ifdef T_is_unrolled
/* Unrolled, a model this small stays in registers. */
#define EACH_STATE(i, w) \
    SMITH_UNROLL \
    for (size_t i = 0; (i) < SIZE(w); (i)++)
#define EACH_ENTRY(e, w) \
    SMITH_UNROLL \
    for (size_t e = 0; (e) < JACOBIAN_ENTRIES; (e)++)
#else
#define EACH_STATE(i, w) for (size_t i = 0; (i) < SIZE(w); (i)++)
#define EACH_ENTRY(e, w) for (size_t e = 0; (e) < JACOBIAN_ENTRIES; (e)++)
#endif
#define ENTRY_ROW(w, e) ((size_t)JACOBIAN_ROW[e])
#define ENTRY_COLUMN(w, e) ((size_t)JACOBIAN_COLUMN[e])
#ifdef T_takes_mass
#define MASS(w) ((w)->mass)
#define HAS_MASS(w) true
#define MASS_ENTRIES(w) ((size_t)MASS_COUNT)
#define MASS_ROW(w, e) ((size_t)MASS_ROWS[e])
#define MASS_COLUMN(w, e) ((size_t)MASS_COLUMNS[e])
#else
#define MASS(w) NULL
#define HAS_MASS(w) false
#endif

/* The Jacobian at `point`. */
SMITH_INLINE smith_status evaluate_jacobian(smith_stepper *s, smith_real t)
{
    step_work *w = s->work;
#ifdef T_reads_past
    const smith_real *values = history_values_for_jacobian(w->system.history, t, w->point);
    jacobian_entries(w->system.parameters, w->system.held, t, values, w->jacobian);
#else
    jacobian_entries(w->system.parameters, w->system.held, t, w->point, w->jacobian);
#endif
    return SMITH_OK;
}
#else
#define ENTRY_COUNT(w) (SIZE(w) * SIZE(w))
#define EACH_STATE(i, w) for (size_t i = 0; (i) < SIZE(w); (i)++)
#define EACH_ENTRY(e, w) for (size_t e = 0; (e) < SIZE(w) * SIZE(w); (e)++)
#define ENTRY_ROW(w, e) ((e) / SIZE(w))
#define ENTRY_COLUMN(w, e) ((e) % SIZE(w))
#define MASS(w) ((w)->system.callbacks.mass)
#define HAS_MASS(w) (TAKES_MASS && MASS(w) != NULL)
#ifdef T_takes_mass
#define MASS_ENTRIES(w) (SIZE(w) * SIZE(w))
#define MASS_ROW(w, e) ENTRY_ROW(w, e)
#define MASS_COLUMN(w, e) ENTRY_COLUMN(w, e)
#endif

/* Column j, exactly, as the first Taylor coefficient along y_j. */
static smith_status column_by_series(smith_stepper *s, smith_real t, size_t j)
{
    const step_work *w = s->work;
    const series_room *room = w->system.rooms;
    EACH_STATE (i, w)
        room->y[i] = (smith_series){2, {w->point[i], i == j ? 1 : 0}};
    s->statistics.evaluations++;
    const smith_status status = system_series(&w->system, 0, (smith_series){2, {t}});
    EACH_STATE (i, w)
        w->jacobian[i * SIZE(w) + j] = room->f[i].c[1];
    return status;
}

static smith_status column_by_difference(smith_stepper *s, smith_real t, size_t j)
{
    const step_work *w = s->work;
    const smith_real kept = w->point[j];
    w->point[j] += smith_increment(kept, motion_of(s, j), w->peak[j]);
    const smith_real increment = w->point[j] - kept;
    const smith_status status = evaluate(s, t, w->point, w->perturbed_f);
    w->point[j] = kept;
    EACH_STATE (i, w)
        w->jacobian[i * SIZE(w) + j] = (w->perturbed_f[i] - w->f[i]) / increment;
    return status;
}

/* The Jacobian at `point`. */
static smith_status evaluate_jacobian(smith_stepper *s, smith_real t)
{
    const step_work *w = s->work;
    const smith_system *own = &w->system.callbacks;
    if (own->jacobian != NULL) {
        memset(w->jacobian, 0, SIZE(w) * SIZE(w) * sizeof *w->jacobian);
        return smith_callback_status(own->jacobian(t, w->point, w->jacobian, own->data));
    }
    const bool exact = own->series != NULL;
    smith_status status = exact ? SMITH_OK : evaluate(s, t, w->point, w->f);
    for (size_t j = 0; status == SMITH_OK && j < SIZE(w); j++)
        status = exact ? column_by_series(s, t, j) : column_by_difference(s, t, j);
    return status;
}
#endif
#ifdef T_takes_mass
#ifndef T_starts_sparsely

static smith_status evaluate_start(void *stepper, const smith_real *y, smith_real *f,
                                   smith_real *matrix)
{
    smith_stepper *s = stepper;
    step_work *w = s->work;
    smith_status status = evaluate(s, s->t, y, f);
    if (status != SMITH_OK || matrix == NULL)
        return status;
    memcpy(w->point, y, SIZE(w) * sizeof *y);
    s->statistics.jacobians++;
    status = evaluate_jacobian(s, s->t);
    EACH_ENTRY (e, w) /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): the size is not 0 */
        matrix[ENTRY_ROW(w, e) * SIZE(w) + ENTRY_COLUMN(w, e)] = w->jacobian[e];
    return status;
}

/* It takes room for four matrices and four vectors. */
static smith_status make_consistent(smith_stepper *s, smith_real *matrices, smith_real *vectors)
{
    step_work *w = s->work;
    const smith_algebraic start = {SIZE(w), evaluate_start, s, matrices, vectors};
#ifdef T_has_model
    mass_entries(w->system.parameters, w->mass);
#endif
    memset(matrices, 0, SIZE(w) * SIZE(w) * sizeof *matrices);
    for (size_t e = 0; e < MASS_ENTRIES(w); e++)
        matrices[MASS_ROW(w, e) * SIZE(w) + MASS_COLUMN(w, e)] = MASS(w)[e];
    return smith_make_consistent(&start, w->y, w->slope);
}
#endif
#endif
