m4_dnl Follows a stepper named "model", and describes it to runtime/host/.
m4_dnl   T_way, T_way_header   the host's function and header for this way to solve
m4_dnl   T_column_names, T_shown_states, T_memory_states   with a model
m4_dnl   T_chosen_columns   defined if the model prints only some
m4_dnl   T_has_exact    defined if the model has an `exact` line
m4_dnl   T_has_extras   defined if a part before this one has defined EXTRAS
m4_dnl   T_kernel_lost  defined if some rate is a long sum
m4_dnl   T_kernel_given   defined if a smith_stepper solves a model with past values
#include "T_way_header"
m4_ifdef(«T_kernel_lost», «
static void lost_rates(const smith_real *p, smith_real t, const smith_real *y, smith_real *lost)
{
    (void)p, (void)t, (void)y;
T_kernel_lost}
»)m4_dnl
m4_ifdef(«T_kernel_given», «
static void given_states(const smith_real *p, smith_real t, smith_real *y)
{
    (void)p, (void)t, (void)y;
T_kernel_given}
»)m4_dnl
m4_ifdef(«T_has_model», «
static const char *const COLUMN_NAMES[] = {
T_column_names};
»)m4_ifdef(«T_chosen_columns», «
static const size_t CHOSEN_COLUMNS[] = {
T_chosen_columns};
»)
const host_model HOST_MODEL = {
    .solve = T_way,
    .scheme = "T_scheme",
m4_ifdef(«T_has_extras», «    .extras = &EXTRAS,
»)m4_ifdef(«T_has_model», «m4_dnl
    .states = MODEL_STATES,
    .parameters = MODEL_PARAMETERS,
    .auxiliaries = MODEL_AUXILIARIES,
    .shown_states = T_shown_states,
    .memory_states = T_memory_states,
    .columns = COLUMN_NAMES,
    .defaults = model_defaults,
    .start = model_start,
    .aux = model_aux,
»)m4_ifdef(«T_chosen_columns», «m4_dnl
    .chosen = CHOSEN_COLUMNS,
    .chosen_count = sizeof CHOSEN_COLUMNS / sizeof *CHOSEN_COLUMNS,
»)m4_ifdef(«T_has_exact», «    .exact = model_exact,
»)m4_ifdef(«T_workspace_reals», «m4_dnl
    .workspace_bytes = MODEL_WORKSPACE_BYTES,
    .init = model_init,
»)m4_ifdef(«T_kernel_lost», «    .lost = lost_rates,
»)m4_ifdef(«T_kernel_given», «    .history = given_states,
»)m4_ifdef(«T_reads_past», «m4_dnl
    .past_values = MODEL_VALUES - MODEL_STATES,
    .use_history = model_use_history,
    .past = model_past,
»)m4_ifdef(«T_is_large», «m4_ifdef(«T_is_serial», «», «    .use_threads = model_use_threads,
»)»)m4_dnl
};
