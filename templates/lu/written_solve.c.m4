m4_dnl   T_kernel_solve
static inline void sparse_solve(const lu_real *restrict a, const lu_entry *restrict lu,
                                lu_entry *restrict x)
{
    (void)a;
T_kernel_solve}
