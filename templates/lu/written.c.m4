m4_dnl   T_kernel_factor
/* An entry of U that elimination never touches is read from a. */
static void sparse_factor(lu_entry shift, const lu_real *restrict mass, const lu_real *restrict a,
                          lu_entry *restrict lu)
{
    lu_entry sum;
    (void)a, (void)mass;
T_kernel_factor}
