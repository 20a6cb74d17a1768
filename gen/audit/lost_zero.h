/* A zero dropped from a row moves the entries after it, and leaves the row's sum as it was. */
#ifndef AUDIT_LOST_ZERO_H
#define AUDIT_LOST_ZERO_H

#include "audit/order.h"

typedef struct {
    slong row, column;
} table_place;

/* Looks for the place in a short row where a 0 gains more order than chance could. If there is
 * one, the 0 is left in the table. */
bool lost_zero_find(table_place *place, ball_table *table, const orders *typed);

#endif
