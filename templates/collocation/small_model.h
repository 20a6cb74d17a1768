// The matrix part of the small layout, for a model. small_callback.h offers the same.

#define SQUARE(n) ((n) * (n))
#define MATRIX_ARRAYS(X, n) X(smith_real, jacobian, JACOBIAN_ENTRIES)
#define DECLARE_ARRAY(type, name, count) type name[count];

typedef struct {
    system_work system;
    step_memory memory;
    bool is_pivoted;   /* the factors are the dense ones */
    smith_block times; /* the Taylor coefficients of t at the nodes */
    smith_block sparse[FACTORS];
    STEP_ARRAYS(DECLARE_ARRAY, (size_t)STATES)
#ifdef T_takes_mass
    smith_real mass[MASS_COUNT];
#endif
} step_work;

static step_work *take_work(smith_arena *arena, size_t size)
{
    (void)size;
    return smith_take(arena, 1, 1, sizeof(step_work));
}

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

/* F from u, into the residual. */
static smith_status evaluate_nodes(step_work *w)
{
    rates_in_lanes(w->system.parameters, w->system.held, w->times, w->u, w->residual);
    return SMITH_OK;
}

/* The Jacobian at `point`. */
static smith_status evaluate_jacobian(smith_stepper *s, smith_real t)
{
    step_work *w = s->work;
    jacobian_entries(w->system.parameters, w->system.held, t, w->point, w->jacobian);
    return SMITH_OK;
}
