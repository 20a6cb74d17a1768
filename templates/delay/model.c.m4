m4_dnl What follows tables.c with a model: its split, for the runtime to step.
m4_dnl   T_name, T_NAME, T_order, T_defaults
m4_dnl   T_pasts, T_has_history, T_null_entries   initialisers
m4_dnl   T_X_count, T_X_rows, T_X_columns   the pattern of X: slope, correction or null
m4_dnl   T_constraints, T_branch_count, T_divisor_count, T_split_premise_count, T_switches_in_time
m4_dnl   T_kernel_*   the statements of each function; T_kernel_functions and T_kernel_cases have
m4_dnl                one KERNEL and one KERNEL_CASE for each integral
m4_define(«T_function», «static void $1(
    const smith_real *p, smith_real t, smith_real s, const smith_real *y, const smith_real *past,
    smith_real *out)
{
    (void)p, (void)t, (void)s, (void)y, (void)past, (void)out;
T_kernel_$1}»)m4_dnl
m4_define(«T_pattern», «static const size_t $2_ROWS[] = {
T_$1_rows};
static const size_t $2_COLUMNS[] = {
T_$1_columns};»)m4_dnl

#include "smith_delay_system.h"
#include "smith_math.h"

/* ---- The model: A y' = F(t, y, past) ---- */

enum { PASTS = T_NAME«»_PASTS, PREMISES = T_split_premise_count };

const smith_real T_name«»_defaults[] = {
T_defaults};

static const smith_past PAST[] = {
T_pasts};

static const bool HAS_HISTORY[] = {
T_has_history};

/* The columns of N span ker A. */
T_pattern(«null», «NULL_SPACE»)
static const smith_real NULL_SPACE_ENTRIES[] = {
T_null_entries};

/* G^-1 Q1 F. In these functions, s is t for the switches that depend on time alone. */
T_function(«slope»)

/* The z for which N z = G^-1 Q2 F. */
T_function(«correction»)

/* The combinations of the equations that have no derivatives. */
T_function(«residual»)

T_pattern(«slope», «SLOPE»)

T_function(«slope_jacobian»)

T_pattern(«correction», «CORRECTION»)

T_function(«correction_jacobian»)

/* The branch that each switch in F takes. */
T_function(«branch»)

T_function(«history»)

/* Where one of these changes, F may have a pole. */
T_function(«divisor_signs»)

/* The kernel of each memory integral, by its place among the past values. */
#define KERNEL(place) \
    static inline void kernel_##place( \
        const smith_real *p, smith_real t, smith_real s, smith_real *out)
#define KERNEL_CASE(place) \
    case place: \
        for (size_t j = 0; j < count; j++) \
            kernel_##place(p, t, k[j], k + j); \
        break

T_kernel_functions«»m4_dnl
static void kernel(const smith_real *p, size_t past, smith_real t, size_t count, smith_real *k)
{
    (void)p, (void)t, (void)count, (void)k;
    switch (past) {
T_kernel_cases«»m4_dnl
    default:
        break;
    }
}

/* The split holds for as long as these keep their values. */
static void premises(const smith_real *p, smith_real *out)
{
    (void)p, (void)out;
T_kernel_split_premises}

static const smith_delay_system SYSTEM = {
    .levels = T_order,
    .substeps = SUBSTEPS,
    .weights = WEIGHTS,
    .dense = DENSE,
    .states = T_NAME«»_STATES,
    .constraints = T_constraints,
    .pasts = PASTS,
    .branches = T_branch_count,
    .past = PAST,
    .has_history = HAS_HISTORY,
    .switches_in_time = T_switches_in_time,
    .defaults = T_name«»_defaults,
    .start = T_name«»_start,
    .history = history,
    .slope = slope,
    .correction = correction,
    .residual = residual,
    .branch = branch,
    .slope_jacobian = slope_jacobian,
    .correction_jacobian = correction_jacobian,
    .slope_pattern = {T_slope_count, SLOPE_ROWS, SLOPE_COLUMNS},
    .correction_pattern = {T_correction_count, CORRECTION_ROWS, CORRECTION_COLUMNS},
    .null_pattern = {T_null_count, NULL_SPACE_ROWS, NULL_SPACE_COLUMNS},
    .null_entries = NULL_SPACE_ENTRIES,
    .kernel = kernel,
    .divisors = T_divisor_count,
    .divisor_signs = divisor_signs,
};

/* ---- The interface ---- */

static const smith_real *or_defaults(const smith_real *parameters)
{
    return parameters != NULL ? parameters : T_name«»_defaults;
}

void T_name«»_start(const smith_real *parameters, smith_real t, smith_real *y)
{
    const smith_real *p = or_defaults(parameters);
    (void)p, (void)t;
T_kernel_start}

void T_name«»_history(const smith_real *parameters, smith_real t, smith_real *y)
{
    history(or_defaults(parameters), t, t, NULL, NULL, y);
}

void T_name«»_aux(
    const smith_real *parameters, smith_real t, const smith_real *y, smith_real *aux)
{
    const smith_real *p = or_defaults(parameters), *past = y + T_NAME«»_STATES;
    (void)p, (void)t, (void)past, (void)aux;
T_kernel_aux}

void T_name«»_exact(const smith_real *parameters, smith_real t, smith_real *y)
{
    const smith_real *p = or_defaults(parameters);
    (void)p, (void)t, (void)y;
T_kernel_exact}

void T_name«»_lags(const smith_real *parameters, smith_real *lags)
{
    const smith_real *p = or_defaults(parameters);
    (void)p, (void)lags;
T_kernel_lags}

smith_real T_name«»_fit_step(const smith_real *parameters, smith_real bound)
{
    smith_real lags[PASTS + 1] = {0};
    T_name«»_lags(parameters, lags);
    return smith_delay_fit(smith_delay_common_step(lags, PASTS), bound);
}

bool T_name«»_accepts(const smith_real *parameters)
{
    smith_real own[PREMISES + 1] = {0}, given[PREMISES + 1] = {0};
    premises(T_name«»_defaults, own);
    premises(or_defaults(parameters), given);
    for (int i = 0; i < PREMISES; i++)
        if (!(fabs(given[i] - own[i]) <= 4 * SMITH_EPSILON * fabs(own[i])))
            return false;
    return true;
}

smith_status T_name«»_workspace(const smith_delay_options *options, size_t *bytes)
{
    if (options == NULL || !T_name«»_accepts(options->parameters))
        return SMITH_BAD_ARGUMENT;
    smith_real lags[PASTS + 1] = {0};
    T_name«»_lags(options->parameters, lags);
    return smith_delay_size(&SYSTEM, lags, options, bytes);
}

smith_status T_name«»_init(
    smith_delay *run, void *workspace, size_t bytes, const smith_delay_options *options)
{
    const bool is_valid = options != NULL && T_name«»_accepts(options->parameters);
    smith_real lags[PASTS + 1] = {0};
    T_name«»_lags(is_valid ? options->parameters : NULL, lags);
    return smith_delay_init(run, workspace, bytes, &SYSTEM, lags, is_valid ? options : NULL);
}
