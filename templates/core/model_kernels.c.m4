m4_dnl The model's own functions, which any kind of step may use.
m4_dnl   T_name, T_NAME, T_defaults, T_held_count, T_switch_count
m4_dnl   T_kernel_*   the statements of each function; those of block and series only if they are wanted
m4_dnl   T_event_count   defined if there are events, and then with T_event_directions
m4_dnl   T_action_starts, T_action_shapes, T_action_members   defined if their actions go by shape
m4_dnl   T_positive_states   defined if some cannot turn negative, and then with T_premise_count

/* ---- The model ---- */

enum { STATES = T_NAME«»_STATES, HELD = T_held_count, SWITCHES = T_switch_count };

const smith_real T_name«»_defaults[] = {
T_defaults};

void T_name«»_start(const smith_real *parameters, smith_real t, smith_real *y)
{
    const smith_real *p = parameters != NULL ? parameters : T_name«»_defaults;
    (void)p, (void)t;
T_kernel_start}

void T_name«»_aux(
    const smith_real *parameters, smith_real t, const smith_real *y, smith_real *aux)
{
    const smith_real *p = parameters != NULL ? parameters : T_name«»_defaults;
    (void)p, (void)t, (void)y, (void)aux;
T_kernel_aux}

void T_name«»_exact(const smith_real *parameters, smith_real t, smith_real *y)
{
    const smith_real *p = parameters != NULL ? parameters : T_name«»_defaults;
    (void)p, (void)t, (void)y;
T_kernel_exact}

/* What stays fixed until the next restart: values that depend on the parameters alone, and the
 * branch of each switching function. */
static void hold_values(const smith_real *p, smith_real t, const smith_real *y, smith_real *held)
{
    (void)p, (void)t, (void)y, (void)held;
T_kernel_hold}

/* Each turns negative where a held branch ends. */
static void switching_functions(const smith_real *p, const smith_real *held, smith_real t,
                                const smith_real *y, smith_real *value)
{
    (void)p, (void)held, (void)t, (void)y, (void)value;
T_kernel_switching}

/* f(t, y) */
static void rates_at_point(const smith_real *p, const smith_real *held, smith_real t,
                           const smith_real *restrict y, smith_real *restrict f)
{
    (void)p, (void)held, (void)t, (void)y;
T_kernel_point}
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
»)m4_dnl
m4_ifdef(«T_event_count», «
/* The model's events. Their data is the address of the pointer to the parameters. */
enum { EVENTS = T_event_count };
static const signed char EVENT_DIRECTIONS[] = {
T_event_directions};

static void event_values(smith_real t, const smith_real *y, smith_real *value, void *data)
{
    const smith_real *p = *(const smith_real **)data;
    (void)p, (void)t, (void)y;
T_kernel_event_values}

m4_ifdef(«T_action_starts», «m4_dnl
/* Where each event's assignments begin. Those of one shape share their code, and differ in j. */
static const int ACTION_START[] = {
T_action_starts};
static const int ACTION_SHAPE[] = {
T_action_shapes};
static const int ACTION_MEMBER[] = {
T_action_members};

static void assign(int shape, ptrdiff_t j, const smith_real *p, smith_real t, smith_real *y)
{
    (void)j, (void)p, (void)t;
    switch (shape) {
T_kernel_event_actions«»m4_dnl
    default:
        break;
    }
}

static int event_act(size_t event, smith_real t, smith_real *y, void *data)
{
    for (int a = ACTION_START[event]; a < ACTION_START[event + 1]; a++)
        assign(ACTION_SHAPE[a], ACTION_MEMBER[a], *(const smith_real **)data, t, y);
    return 0;
}
», «m4_dnl
static int event_act(size_t event, smith_real t, smith_real *y, void *data)
{
    const smith_real *p = *(const smith_real **)data;
    (void)p, (void)t, (void)y;
m4_ifdef(«T_reads_past», «    const smith_real *past = y + STATES;
    (void)past;
»)m4_dnl
    switch (event) {
T_kernel_event_actions«»m4_dnl
    default:
        break;
    }
    return 0;
}
»)m4_dnl
»)m4_dnl
m4_ifdef(«T_positive_states», «
/* While none of these states and premises is negative, each of these states has a rate of 0 or
 * more wherever it is zero. So a negative value is an error, and one that could grow. */
static const bool POSITIVE_STATES[STATES] = {
T_positive_states};

enum { PREMISES = T_premise_count };

static void positive_premises(const smith_real *p, smith_real *premise)
{
    (void)p, (void)premise;
T_kernel_premises}
»)m4_dnl
