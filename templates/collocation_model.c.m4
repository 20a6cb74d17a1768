m4_dnl The system part of a collocation stepper specialised to a model; see collocation_callback.
m4_dnl   T_kernel_block, T_kernel_jacobian, T_jacobian_count, T_jacobian_rows, T_jacobian_columns
m4_dnl   T_kernel_series   defined if node 0 needs derivatives of f
m4_dnl   T_kernel_factor   defined if the factorisation is written out, and then with
m4_dnl                     T_kernel_solve, T_factor_count and T_watched_count
m4_dnl   T_takes_mass      defined if there is a mass matrix, and then with T_kernel_mass,
m4_dnl                     T_mass_count, T_mass_rows and T_mass_columns
m4_dnl   T_positive_states defined if some cannot turn negative
m4_dnl   T_is_small        defined if loops over the states are to be unrolled

/* The Taylor coefficients of f at every node at once. */
static void rates_in_lanes(const smith_real *p, const smith_real *held, smith_block t,
                           const smith_block *restrict y, smith_block *restrict f)
{
    (void)p, (void)held, (void)t, (void)y;
T_kernel_block}
m4_ifdef(«T_kernel_series», «
/* The Taylor series of f at one point. */
static void rates_as_series(const smith_real *p, const smith_real *held, smith_series t,
                            const smith_series *restrict y, smith_series *restrict f)
{
    (void)p, (void)held, (void)t, (void)y;
T_kernel_series}
»)
/* The entries of df/dy that are not always zero. */
enum { JACOBIAN_ENTRIES = T_jacobian_count };
static const unsigned short JACOBIAN_ROW[] = {
T_jacobian_rows};
static const unsigned short JACOBIAN_COLUMN[] = {
T_jacobian_columns};

static void jacobian_entries(const smith_real *p, const smith_real *held, smith_real t,
                             const smith_real *restrict y, smith_real *restrict jacobian)
{
    (void)p, (void)held, (void)t, (void)y;
T_kernel_jacobian}
m4_ifdef(«T_takes_mass», «
/* The entries of M that are not always zero. */
enum { MASS_COUNT = T_mass_count };
static const unsigned short MASS_ROWS[] = {
T_mass_rows};
static const unsigned short MASS_COLUMNS[] = {
T_mass_columns};

static void mass_entries(const smith_real *p, smith_real *mass)
{
    (void)p;
T_kernel_mass}
»)m4_dnl
m4_ifdef(«T_kernel_factor», «
/* LU of shift«»m4_ifdef(«T_takes_mass», « M») + a, where a is -h times those entries, with diagonal pivots in an order chosen
 * for little fill. Those that show a bad pivot come first in lu. An entry of U that elimination
 * never touches stays real, and is read from a. */
enum { FACTORS = T_factor_count, WATCHED_FACTORS = T_watched_count };

static void sparse_factor(smith_block shift, m4_ifdef(«T_takes_mass», «const smith_real *restrict mass,
                          »)const smith_real *restrict a, smith_block *restrict lu)
{
    smith_block sum;
    (void)a«»m4_ifdef(«T_takes_mass», «, (void)mass»);
T_kernel_factor}

static void sparse_solve(const smith_real *restrict a, const smith_block *restrict lu,
                         smith_block *restrict x)
{
    (void)a;
T_kernel_solve}
»)
#define SYSTEM_ARRAYS(X, n) \
m4_ifdef(«T_kernel_factor», «    X(smith_block, sparse, FACTORS) \
»)m4_ifdef(«T_kernel_series», «    X(smith_series, series_y, n) \
    X(smith_series, series_f, n) \
»)m4_ifdef(«T_takes_mass», «    X(smith_real, mass, MASS_COUNT) \
»)m4_ifdef(«T_event_count», «    X(smith_real, event_work, SMITH_EVENT_WORK(EVENTS)) \
»)m4_dnl
    X(smith_real, jacobian, JACOBIAN_ENTRIES) \
    X(smith_real, held, HELD + 1)

#define DECLARE_ARRAY(type, name, count) type name[count];

typedef struct {
    STEP_ARRAYS(DECLARE_ARRAY, (size_t)STATES)
    step_memory memory;
    const smith_real *parameters;
} step_work;

m4_ifdef(«T_is_small», «/* Unrolled, a model this small stays in registers. */
»)m4_dnl
#define EACH_STATE(i, w) m4_ifdef(«T_is_small», «SMITH_UNROLL »)for (size_t i = 0; (i) < SIZE(w); (i)++)
#define EACH_ENTRY(e, w) m4_ifdef(«T_is_small», «SMITH_UNROLL »)for (size_t e = 0; (e) < ENTRIES(w); (e)++)
#define SIZE(w) ((size_t)STATES)
#define ENTRIES(w) ((size_t)JACOBIAN_ENTRIES)
#define ENTRY_ROW(w, e) ((size_t)JACOBIAN_ROW[e])
#define ENTRY_COLUMN(w, e) ((size_t)JACOBIAN_COLUMN[e])
m4_ifdef(«T_takes_mass», «m4_dnl
#define HAS_MASS(w) true
#define MASS_ENTRIES(w) ((size_t)MASS_COUNT)
#define MASS_ROW(w, e) ((size_t)MASS_ROWS[e])
#define MASS_COLUMN(w, e) ((size_t)MASS_COLUMNS[e])
#define MASS(w, e) ((w)->mass[e])
»)m4_dnl

static void system_hold(smith_stepper *s)
{
    step_work *w = s->work;
    hold_values(w->parameters, s->t, w->y, w->held);
m4_ifdef(«T_takes_mass», «    mass_entries(w->parameters, w->mass);
»)m4_ifdef(«T_positive_states», «m4_dnl
    s->stays_positive = stay_positive(w->parameters, w->y) ? POSITIVE_STATES : NULL;
»)m4_dnl
}

static void system_margins(const smith_stepper *s, smith_real t, const smith_real *y,
                           smith_real *margins)
{
    step_work *w = s->work;
    branch_margins(w->parameters, w->held, t, y, margins);
}
m4_ifdef(«T_kernel_series», «
/* series_f from series_y. */
static smith_status system_series(step_work *w, smith_series t)
{
    rates_as_series(w->parameters, w->held, t, w->series_y, w->series_f);
    return SMITH_OK;
}
»)
static smith_status system_point(step_work *w, smith_real t, const smith_real *y,
                                 smith_real *f)
{
    rates_at_point(w->parameters, w->held, t, y, f);
    return SMITH_OK;
}

/* F from u, into the residual. */
static smith_status system_block(step_work *w, const smith_block *times)
{
    rates_in_lanes(w->parameters, w->held, *times, w->u, w->residual);
    return SMITH_OK;
}

/* The Jacobian at `point`. */
static smith_status system_jacobian(step_work *w, smith_real t, smith_statistics *statistics)
{
    (void)statistics;
    jacobian_entries(w->parameters, w->held, t, w->point, w->jacobian);
    return SMITH_OK;
}
