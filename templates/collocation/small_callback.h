// The matrix part of the small layout, for callbacks. small_model.h offers the same.

#define SQUARE(n) smith_size_product(n, n)
#define MATRIX_ARRAYS(X, n) \
    X(smith_real, jacobian, SQUARE(n)) \
    X(smith_real, perturbed_f, n)
#define DECLARE_ARRAY(type, name, count) type *name;
#define TAKE_ARRAY(type, name, count) w->name = smith_take(arena, 1, count, sizeof(type));

typedef struct {
    system_work system;
    step_memory memory;
    smith_block times; /* the Taylor coefficients of t at the nodes */
    STEP_ARRAYS(DECLARE_ARRAY, 0)
} step_work;

static step_work *take_work(smith_arena *arena, size_t size)
{
    step_work counted, *placed = smith_take(arena, 1, 1, sizeof *placed);
    step_work *w = placed != NULL ? placed : &counted;
    STEP_ARRAYS(TAKE_ARRAY, size)
    return placed;
}

static bool accepts_system(const smith_system *system)
{
    return system->size > 0 && system->reduce == NULL && (TAKES_MASS || system->mass == NULL);
}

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

/* F from u, into the residual. */
static smith_status evaluate_nodes(const step_work *w)
{
    const series_room *room = w->system.rooms;
    smith_status status = SMITH_OK;
    for (int lane = 0; status == SMITH_OK && lane < UNKNOWNS; lane++) {
        if (smith_level[lane] > 0)
            continue;
        if (DEPTH == 1) {
            EACH_STATE (i, w)
                w->point[i] = smith_lane(&w->u[i], lane);
            status = system_rates(&w->system, 0, smith_lane(&w->times, lane), w->point, w->f);
            EACH_STATE (i, w)
                smith_lanes(&w->residual[i])[lane] = w->f[i];
        } else {
            const smith_series t = smith_jet_read(&w->times, lane);
            EACH_STATE (i, w)
                room->y[i] = smith_jet_read(&w->u[i], lane);
            status = system_series(&w->system, 0, t);
            EACH_STATE (i, w)
                smith_jet_write(&w->residual[i], lane, &room->f[i], t.terms);
        }
    }
    return status;
}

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
    w->point[j] += smith_increment(kept, smith_lane(&w->z[j], LAST), w->peak[j]);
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
