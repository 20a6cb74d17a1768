m4_dnl   T_kernel_drift
/* df/dt */
static void drift_at_point(const smith_real *p, const smith_real *held, smith_real t,
                           const smith_real *restrict y, smith_real *restrict drift)
{
    (void)p, (void)held, (void)t, (void)y;
T_kernel_drift}
