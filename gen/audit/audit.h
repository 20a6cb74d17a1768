/* Finds a method's order and its misprints. */
#ifndef AUDIT_AUDIT_H
#define AUDIT_AUDIT_H

#include "audit/findings.h"

/* The result needs audit_clear. */
void audit_init(audit *a, const method *m, audit_request request);

#endif
