m4_dnl The past values of a model. The comments say what each value is.
/* ---- The past values ---- */

enum {
    PASTS = T_past_count,
    /* The states whose past is read, and the degree of their polynomials. */
    KEPT = T_kept_count,
    DEGREE = T_history_degree,
    /* Steps end on the echoes of a jump in any derivative below this. */
    ECHO_DEPTH = T_echo_depth,
    /* Whether some lag depends on t or a state, and whether on a state. */
    LAGS_VARY = T_lags_vary,
    LAGS_USE_STATE = T_lags_use_state,
    HAS_ALGEBRAIC = m4_ifdef(«T_has_mass», «1», «0»),
    /* The depth to which lags read other past values. */
    NESTING = T_nesting,
    /* What a kernel finds in y: the states, the past values, and the start of the run. The
     * Jacobian's also finds the change in each past value with its state, and with its lag. */
    RUN_START = STATES + PASTS,
    VALUES,
    BY_STATE = VALUES,
    BY_LAG = BY_STATE + PASTS,
    JACOBIAN_VALUES = BY_LAG + PASTS
};

/* An algebraic unknown may jump where the others only bend. */
enum { DIFFERENTIAL, ALGEBRAIC, GROUPS };

static const struct {
    size_t state;
    int group;
} KEPT_STATES[KEPT] = {
T_kept_states};

enum { ONLY_SHOWN, IN_RATES, IN_CONSTRAINTS };

static const struct {
    size_t kept;
    int use;
    bool lag_varies;
    int integral; /* -1 for a delay */
} PAST_VALUES[PASTS] = {
T_past_values};

static void find_lags(const smith_real *p, smith_real t, const smith_real *y, smith_real *lag)
{
    (void)p, (void)t, (void)y;
T_kernel_lags}

/* The same on the branches that are held. */
static void find_held_lags(const smith_real *p, const smith_real *held, smith_real t,
                           const smith_real *y, smith_real *lag)
{
    (void)p, (void)held, (void)t, (void)y;
T_kernel_held_lags}

/* A kept state before the start. */
static smith_real given_history(size_t kept, const smith_real *p, smith_real t)
{
    smith_real out[1] = {0};
    (void)p, (void)t;
    switch (kept) {
T_history_cases«»m4_dnl
    default:
        break;
    }
    return out[0];
}
m4_ifdef(«T_integral_count», «
enum {
    INTEGRALS = T_integral_count,
    POINTS = T_gauss_points,
    LONGEST_INTEGRAND = T_longest_integrand,
    CONSTANTS = T_constant_count
};

/* For each point of Gauss's rule on [0, 1]: its place, and its weights in the integral and in the
 * last two Legendre coefficients. */
enum { PLACE, WEIGHT, LAST_WEIGHT, NEXT_TO_LAST_WEIGHT, RULE_COLUMNS };
static const struct {
    smith_real of[RULE_COLUMNS];
} GAUSS[POINTS] = {
T_gauss_rule};

/* Integrand 2 i is the kernel of integral i, and the next is that times the given history. */
static void sample_integrand(int integrand, const smith_real *p, smith_real t,
                             const smith_real *restrict points, smith_real *restrict values)
{
    (void)p, (void)t;
    switch (integrand) {
T_integrand_cases«»m4_dnl
    default:
        break;
    }
}

/* The integrands once more, to be enclosed. SMITH_TIME is s, and SMITH_STATE is t. */
static const smith_operation INTEGRAND_OPERATIONS[] = {
T_integrand_operations};
static const int INTEGRAND_SHARP[] = {
T_integrand_sharp};
static const struct {
    int first, count, first_sharp, sharp_count;
} INTEGRAND_TAPES[] = {
T_integrand_tapes};

static void find_constants(const smith_real *p, smith_real *out)
{
    (void)p, (void)out;
T_kernel_constants}
»)m4_dnl
