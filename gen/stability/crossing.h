/* The place at which a real polynomial first turns negative on r > 0. */
#ifndef STABILITY_CROSSING_H
#define STABILITY_CROSSING_H

#include "base/number.h"
#include "base/surd.h"

/* A rational place is recognised if its denominator has fewer bits than this. */
enum { CROSSING_EXACT_BITS = 1 << 14 };

/* False if there is none. An irrational place is a ball with an error below about 2^-bits, both
 * absolute and relative. */
bool polynomial_crossing(number *place, const surd *poly, slong bits);

#endif
