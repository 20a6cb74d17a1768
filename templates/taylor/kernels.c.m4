m4_dnl   T_kernel_leading, T_kernel_higher; T_watched_operands, if there are any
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
m4_ifdef(«T_watched_operands», «
/* Where a recurrence that divides by its operand fails: that of u^1.5, of u^n and of sin(u)/u. */
typedef enum { AT_ZERO, ACROSS_ZERO, NEAR_ZERO } failure;

/* Such operands, by their places in `past` and among the left factors. */
static const struct {
    int value, convolution;
    failure fails;
} WATCHED[] = {
T_watched_operands};
»)m4_dnl
