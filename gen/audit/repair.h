/* The search for misprints: changes of one or two entries that make a table sound. */
#ifndef AUDIT_REPAIR_H
#define AUDIT_REPAIR_H

#include "audit/candidates.h"
#include "audit/order.h"

enum { REPAIR_MAX_ALTERNATIVES = 3 };

/* For a table in which some row's sum is wrong, or else one in which a change gains more order
 * than chance could. `repairs` has a list for each row: the repair, or a few equally good ones.
 * The first of each is left in the table. */
void repairs_find(candidate_list *repairs, ball_table *table, const orders *typed);

#endif
