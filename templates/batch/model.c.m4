m4_dnl The model of NAME_batch.c.
m4_dnl   T_input_count, T_jacobian_count, T_kernel_inputs, T_kernel_across, T_kernel_across_jacobian
m4_dnl   T_kernel_across_drift   defined if the step needs df/dt
/* ---- The model ---- */

enum { STATES = T_NAME«»_STATES, INPUTS = T_input_count, JACOBIAN_ENTRIES = T_jacobian_count };

/* What f and its Jacobian need of the parameters. Below, p holds these. */
static void model_inputs(const smith_real *parameters, smith_real *input)
{
    const smith_real *p = parameters != NULL ? parameters : T_name«»_defaults;
    (void)p, (void)input;
T_kernel_inputs}

static void rates_across(const smith_block *restrict p, smith_block t,
                         const smith_block *restrict y, smith_block *restrict f)
{
    (void)p, (void)t, (void)y;
T_kernel_across}

static void jacobian_across(const smith_block *restrict p, smith_block t,
                            const smith_block *restrict y, smith_block *restrict jacobian)
{
    (void)p, (void)t, (void)y;
T_kernel_across_jacobian}
m4_ifdef(«T_kernel_across_drift», «
static void drift_across(const smith_block *restrict p, smith_block t,
                         const smith_block *restrict y, smith_block *restrict drift)
{
    (void)p, (void)t, (void)y;
T_kernel_across_drift}
»)m4_dnl

static void set_inputs(smith_block *inputs, int lane, const smith_real *parameters)
{
    smith_real values[INPUTS + 1];
    model_inputs(parameters, values);
    for (int k = 0; k < INPUTS; k++)
        smith_lanes(&inputs[k])[lane] = values[k];
}
