m4_dnl   T_kernel_factor, T_kernel_solve
/* An entry of U that elimination never touches is read from a. */
static void sparse_factor(lu_entry shift, const lu_real *restrict mass, const lu_real *restrict a,
                          lu_entry *restrict lu)
{
    lu_entry sum;
    (void)a, (void)mass;
T_kernel_factor}

static inline void sparse_solve(const lu_real *restrict a, const lu_entry *restrict lu,
                                lu_entry *restrict x)
{
    (void)a;
T_kernel_solve}
