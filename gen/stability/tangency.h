/* A guess at the angle, which proves nothing and only saves bisection steps. */
#ifndef STABILITY_TANGENCY_H
#define STABILITY_TANGENCY_H

#include "scheme/characteristic.h"
#include "stability/plane.h"

/* From a point near the stability region's boundary, seeks the place where a ray touches it, to
 * about `bits` bits. False if the iteration does not settle. */
bool tangency_guess(arb_t degrees, const characteristic *phi, const point *start, slong bits);

#endif
