m4_dnl A model as eps u' + a u = f.
m4_dnl   T_kernel_eps, T_kernel_coefficients, T_model_order
static void model_eps(const smith_real *p, smith_real *eps)
{
    (void)p;
T_kernel_eps}

static void model_coefficients(const smith_real *p, const smith_real *held, smith_real t,
                               smith_real *value)
{
    (void)p, (void)held, (void)t;
T_kernel_coefficients}

/* The scheme's order on this model. */
enum { ORDER = T_model_order };
