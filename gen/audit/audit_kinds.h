/* The audit of each kind of method. Each fills in what audit_start has begun. */
#ifndef AUDIT_AUDIT_KINDS_H
#define AUDIT_AUDIT_KINDS_H

#include "audit/findings.h"

/* One of the method's tables. Unless it is NULL, `repaired` is left with the repairs made, and
 * needs ball_table_clear. */
void audit_tableau(audit *a, const method *m, const tableau *t, ball_table *repaired);
void audit_pair(audit *a, const method *m);
void audit_formulas(audit *a, const method *m);
void audit_polynomial(audit *a, const method *m);

#endif
