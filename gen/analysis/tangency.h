/* A guess at the angle, which proves nothing and only saves bisection steps. */
#ifndef ANALYSIS_TANGENCY_H
#define ANALYSIS_TANGENCY_H

#include "analysis/plane.h"
#include "scheme/characteristic.h"

/* From a point near the stability region's boundary, seeks the place where a ray touches it, to
 * about `bits` bits. False if the iteration does not settle. */
bool tangency_guess(arb_t degrees, const characteristic *phi, const point *start, slong bits);

#endif
