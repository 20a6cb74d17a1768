/* The search for the fewest slips that explain a low order, in a table of any form: a wrong value
 * or sign, two entries swapped, or two such slips. */
#ifndef AUDIT_SLIPS_H
#define AUDIT_SLIPS_H

#include "audit/repair.h"

/* The changes that give the claimed order or, if that is 0, the one change that gains more than
 * chance could. `found` starts empty, and its first is left in the table. */
void slips_find(candidate_list *found, ball_table *table, const orders *typed, slong claimed);

#endif
