/* `solve` on a table of eps u' + a u = f, which has no model. Its arguments are eps, u0, the
 * table's name as `table`, and a file descriptor as `rows`. Each line of that file holds a row's
 * line in the table, x, a and f, all of them checked. */
#ifndef HOST_TABLE_H
#define HOST_TABLE_H

#include "host_run.h"

/* The extras: a boundary-layer stepper's NAME_march. */
typedef struct {
    smith_status (*march)(smith_real eps, size_t count, const smith_real *x, const smith_real *a,
                          const smith_real *f, smith_real *u, size_t *failed);
} host_table;

int host_solve_table(host_run *run);

#endif
