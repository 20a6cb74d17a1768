m4_dnl A model as the system and the pattern of a large stepper. It follows model_kernels.
m4_dnl   T_kernel_jacobian, T_entry_count, T_entry_starts, T_entry_columns   the pattern, by rows
m4_dnl   T_link_count        the unknowns that the linear systems have beyond the states
m4_dnl   T_places            defined if the unknowns are reordered
m4_dnl   T_kernel_block      defined if the nodes above 0 need derivatives of f
m4_dnl   T_kernel_series     defined if node 0 does
m4_dnl   T_kernel_mass       defined if there is a mass matrix
m4_dnl   T_positive_states   defined if some cannot turn negative
m4_ifdef(«T_kernel_block», «
/* The Taylor coefficients of f at every node at once. */
static void rates_in_lanes(const smith_real *p, const smith_real *held, smith_block t,
                           const smith_block *restrict y, smith_block *restrict f)
{
    (void)p, (void)held, (void)t, (void)y;
T_kernel_block}
»)m4_dnl
m4_ifdef(«T_kernel_series», «
/* The Taylor series of f at one point. */
static void rates_as_series(const smith_real *p, const smith_real *held, smith_series t,
                            const smith_series *restrict y, smith_series *restrict f)
{
    (void)p, (void)held, (void)t, (void)y;
T_kernel_series}
»)
/* The entries of df/dy«»m4_ifdef(«T_kernel_mass», « and M») that are not always zero, by rows. A link is a sum that is long or
 * widely used; as an unknown of its own, it keeps the matrix sparse. */
enum { ENTRIES = T_entry_count, LINKS = T_link_count };
static const int ENTRY_STARTS[] = {
T_entry_starts};
static const int ENTRY_COLUMNS[] = {
T_entry_columns};
m4_ifdef(«T_places», «
/* When each unknown is eliminated. */
static const int PLACES[] = {
T_places};
»)
static void jacobian_entries(const smith_real *p, const smith_real *held, smith_real t,
                             const smith_real *restrict y, smith_real *restrict jacobian)
{
    (void)p, (void)held, (void)t, (void)y, (void)jacobian;
T_kernel_jacobian}
m4_ifdef(«T_kernel_mass», «
static void mass_entries(const smith_real *p, smith_real *mass)
{
    (void)p;
    memset(mass, 0, ENTRIES * sizeof *mass);
T_kernel_mass}
»)m4_dnl

typedef struct {
    const smith_real *parameters;
    smith_real held[HELD + 1];
m4_ifdef(«T_kernel_mass», «    smith_real mass[ENTRIES];
»)m4_ifdef(«T_event_count», «    smith_real event_work[SMITH_EVENT_WORK(EVENTS)];
»)m4_dnl
} model_work;

static void hold_model(smith_stepper *s, model_work *model)
{
    hold_values(model->parameters, s->t, s->y, model->held);
m4_ifdef(«T_kernel_mass», «    mass_entries(model->parameters, model->mass);
»)m4_ifdef(«T_positive_states», «m4_dnl
    s->stays_positive = stay_positive(model->parameters, s->y) ? POSITIVE_STATES : NULL;
»)m4_dnl
}

static int call_model(smith_real t, const smith_real *y, smith_real *f, void *data)
{
    const model_work *model = data;
    rates_at_point(model->parameters, model->held, t, y, f);
    return 0;
}
m4_ifdef(«T_kernel_series», «
static int call_model_series(smith_series t, const smith_series *y, smith_series *f, void *data)
{
    const model_work *model = data;
    rates_as_series(model->parameters, model->held, t, y, f);
    return 0;
}
»)
static int call_model_jacobian(smith_real t, const smith_real *y, smith_real *values, void *data)
{
    const model_work *model = data;
    jacobian_entries(model->parameters, model->held, t, y, values);
    return 0;
}
