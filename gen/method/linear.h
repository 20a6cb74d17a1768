/* What the method in a file does to u' = lambda u. */
#ifndef METHOD_LINEAR_H
#define METHOD_LINEAR_H

#include "method/method.h"
#include "scheme/characteristic.h"

/* Exactly as typed. It fails if the analysis of the result would take too long. It also fills
 * in m->degree and m->exact if need be. Of an IMEX pair it takes the implicit table. */
bool method_characteristic(characteristic *phi, method *m, fault *why);

/* After method_characteristic: m->exact as balls that allow for rounding, in a tableau to first
 * order. `balls` holds m->degree + 1 polynomials. */
void method_characteristic_balls(arb_poly_struct *balls, const method *m);

#endif
