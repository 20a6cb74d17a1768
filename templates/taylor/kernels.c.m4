m4_dnl   T_kernel_leading, T_kernel_higher
/* f, and then the values within it that the higher orders need. */
static void leading_order(const smith_real *p, const smith_real *held, smith_real t,
                          const smith_real *restrict y, smith_real *restrict value)
{
    (void)p, (void)held, (void)t, (void)y;
T_kernel_leading}

/* The row for an order k above 0, from coefficient k of t and of y. `past` has k, 1/k and h/(k + 1);
 * the values above; and from block VALUE_BLOCKS on, the convolutions of the lower orders. */
static void higher_order(const smith_real *p, const smith_real *held, smith_real t,
                         const smith_real *restrict y, const smith_real *restrict past,
                         smith_real *restrict row)
{
    (void)p, (void)held, (void)t, (void)y, (void)past;
T_kernel_higher}
