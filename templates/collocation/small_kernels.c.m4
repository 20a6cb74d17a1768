m4_dnl The matrices of a small model.
m4_dnl   T_kernel_jacobian, T_jacobian_count, T_jacobian_rows, T_jacobian_columns
m4_dnl   T_takes_mass      defined if there is a mass matrix, and then with T_kernel_mass,
m4_dnl                     T_mass_count, T_mass_rows and T_mass_columns
/* The entries of df/dy that are not always zero. */
enum { JACOBIAN_ENTRIES = T_jacobian_count };
static const unsigned short JACOBIAN_ROW[] = {
T_jacobian_rows};
static const unsigned short JACOBIAN_COLUMN[] = {
T_jacobian_columns};

static void jacobian_entries(const smith_real *p, const smith_real *held, smith_real t,
                             const smith_real *restrict y, smith_real *restrict jacobian)
{
    (void)p, (void)held, (void)t, (void)y;
T_kernel_jacobian}
m4_ifdef(«T_takes_mass», «
/* The entries of M that are not always zero. */
enum { MASS_COUNT = T_mass_count };
static const unsigned short MASS_ROWS[] = {
T_mass_rows};
static const unsigned short MASS_COLUMNS[] = {
T_mass_columns};

static void mass_entries(const smith_real *p, smith_real *mass)
{
    (void)p;
T_kernel_mass}
»)m4_dnl
