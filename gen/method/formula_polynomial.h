/* The characteristic polynomial of a set of formulas. */
#ifndef METHOD_FORMULA_POLYNOMIAL_H
#define METHOD_FORMULA_POLYNOMIAL_H

#include "method/method.h"

/* Fills in m->degree, m->exact and, to first order in the rounding, m->balls. False if that would
 * take too long. */
bool formula_polynomial(method *m);

#endif
