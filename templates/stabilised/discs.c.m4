m4_dnl   T_entry_count, T_kernel_entries, T_discs
/* The different entries of df/dy. */
enum { ENTRIES = T_entry_count };

static void jacobian_entries(const smith_real *p, const smith_real *held, smith_real t,
                             const smith_real *restrict y, smith_real *restrict entry)
{
    (void)p, (void)held, (void)t, (void)y;
T_kernel_entries}

/* Its different rows: how many entries are off the diagonal, the one on it, and those others. */
static const unsigned short DISCS[] = {
T_discs};
