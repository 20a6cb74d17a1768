/* What is wrong with a table, and the changes that mend it, as `check` words them. */
#ifndef AUDIT_MISPRINTS_H
#define AUDIT_MISPRINTS_H

#include "audit/findings.h"

/* Enough to recognise a fraction as long as the table's own. */
slong misprints_bits(const method *m, const tableau *t);

/* Adds the problems of a table that has these orders, and leaves their repairs in it. */
void misprints_find(audit *a, const method *m, ball_table *table, const orders *found);

#endif
