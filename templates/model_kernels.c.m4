m4_dnl The model's own functions, which any family's stepper may use.
m4_dnl   T_name, T_NAME, T_defaults, T_held_count, T_margin_count
m4_dnl   T_kernel_*   the statements of each function
m4_dnl   T_event_count   defined if there are events, and then with T_event_directions
m4_dnl   T_pulse_count   defined if f may have smooth pulses in time
m4_dnl   T_positive_states   defined if some cannot turn negative, and then with T_positive_premises

/* ---- The model ---- */

enum { STATES = T_NAME«»_STATES, HELD = T_held_count, MARGINS = T_margin_count };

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

/* Each margin turns negative where a held branch ends. */
static void branch_margins(const smith_real *p, const smith_real *held, smith_real t,
                           const smith_real *y, smith_real *margin)
{
    (void)p, (void)held, (void)t, (void)y, (void)margin;
T_kernel_margins}

/* f(t, y) */
static void rates_at_point(const smith_real *p, const smith_real *held, smith_real t,
                           const smith_real *restrict y, smith_real *restrict f)
{
    (void)p, (void)held, (void)t, (void)y;
T_kernel_point}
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

static int event_act(size_t event, smith_real t, smith_real *y, void *data)
{
    const smith_real *p = *(const smith_real **)data;
    (void)p, (void)t, (void)y;
    switch (event) {
T_kernel_event_actions«»m4_dnl
    default:
        break;
    }
    return 0;
}

/* `work` holds SMITH_EVENT_WORK(EVENTS) reals. */
static smith_events model_events(const smith_real **parameters, smith_real *work)
{
    return (smith_events){EVENTS, event_values, event_act, EVENT_DIRECTIONS, parameters, work};
}
»)m4_dnl
m4_ifdef(«T_pulse_count», «
/* A long step could leap a smooth pulse unawares. Each pace is about the reciprocal of the time
 * until the argument of an exp, tanh, cosh or erf reaches zero. */
static smith_real pulse_pace(const smith_real *p, smith_real t, smith_real direction)
{
    enum { PULSES = T_pulse_count };
    smith_real pace[PULSES], fastest = 0;
    (void)p, (void)t;
T_kernel_pulses«»m4_dnl
    for (size_t i = 0; i < PULSES; i++)
        if (isfinite(pace[i]))
            fastest = smith_larger(direction * pace[i], fastest);
    return fastest;
}
»)m4_dnl
m4_ifdef(«T_positive_states», «
/* While none of these states and parameters is negative, each of these states has a rate of 0 or
 * more wherever it is zero. So a negative value is an error, and one that could grow. */
static const bool POSITIVE_STATES[STATES] = {
T_positive_states};

static bool stay_positive(const smith_real *p, const smith_real *y)
{
    (void)p;
    for (size_t i = 0; i < STATES; i++)
        if (POSITIVE_STATES[i] && y[i] < 0)
            return false;
T_positive_premises}
»)m4_dnl
