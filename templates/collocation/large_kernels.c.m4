m4_dnl The matrices of a large model.
m4_dnl   T_kernel_jacobian, T_entry_count, T_entry_starts, T_entry_columns   the pattern, by rows
m4_dnl   T_sum_count       the unknowns that the linear systems have beyond the states
m4_dnl   T_permutation     defined if the unknowns are reordered
m4_dnl   T_kernel_mass     defined if there is a mass matrix
m4_dnl   T_solver          banded or sparse
m4_dnl   T_solver_reason   why, as a sentence
m4_dnl   T_fill            defined for the sparse solver
/* The entries of df/dy and M that are not always zero, by rows. A sum that is long or widely used
 * is an auxiliary unknown of the linear systems, which keeps the matrix sparse. */
enum { ENTRIES = T_entry_count, AUXILIARY_UNKNOWNS = T_sum_count };
static const int ENTRY_STARTS[] = {
T_entry_starts};
static const int ENTRY_COLUMNS[] = {
T_entry_columns};
m4_ifdef(«T_permutation», «
/* When each unknown is eliminated. */
static const int PERMUTATION[] = {
T_permutation};
»)
static void jacobian_entries(const smith_real *p, const smith_real *held, smith_real t,
                             const smith_real *restrict y, smith_real *restrict jacobian)
{
    (void)p, (void)held, (void)t, (void)y, (void)jacobian;
T_kernel_jacobian}
m4_ifdef(«T_kernel_mass», «
static void mass_entries(const smith_real *p, smith_real *mass)
{
    (void)p;
    memset(mass, 0, ENTRIES * sizeof *mass);
T_kernel_mass}
»)m4_dnl

/* T_solver_reason */
static size_t solver_size(const smith_pattern *pattern)
{
    return smith_«»T_solver«»_size(pattern, SHIFTS«»m4_ifdef(«T_fill», «, T_fill»));
}

static smith_status solver_init(smith_linear *linear, void *workspace, size_t bytes,
                                const smith_pattern *pattern)
{
    return smith_«»T_solver«»_init(linear, workspace, bytes, pattern, SHIFTS«»m4_ifdef(«T_fill», «, T_fill»));
}
