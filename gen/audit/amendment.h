/* The value that repairs an entry, written as the file writes its numbers. */
#ifndef AUDIT_AMENDMENT_H
#define AUDIT_AMENDMENT_H

#include "audit/findings.h"

/* Adds a change to a remedy, and takes over the name. */
void remedy_add(remedy *r, char *name, const entry *was, const arb_t value, const method *m);

#endif
