/* The auxiliary columns, and the choice of columns by "only". */
#ifndef ODE_COLUMNS_H
#define ODE_COLUMNS_H

#include "model/model.h"
#include "ode/statements.h"

/* `values` has a term for each statement. A column that repeats another is dropped, and one that
 * only shares its name gets a new one. */
void columns_add(model *m, const statement_list *list, const term *values);

#endif
