/* Turns each equation into a row of M and a component of f. */
#ifndef ODE_EQUATIONS_H
#define ODE_EQUATIONS_H

#include "ode/resolve.h"

/* Requires as many equations as states. */
bool equations_count(resolver *r);

/* The next row. A statement with a name has that state's derivative for its left side. */
bool equation_add(resolver *r, const statement *s, term right);

/* Drops the mass matrix if it is the identity. */
void equations_finish(model *m);

#endif
