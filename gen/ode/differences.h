/* Compares a model that has been built with what XPPAUT makes of its statements. What shows
 * in a line alone, or while a name is resolved, is noted there. */
#ifndef ODE_DIFFERENCES_H
#define ODE_DIFFERENCES_H

#include "ode/resolve.h"

/* `values` has a term for each statement. */
void differences_find(const resolver *r, const term *values);

#endif
