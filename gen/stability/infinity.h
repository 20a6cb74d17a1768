/* The growth factors in the limit of large z. */
#ifndef STABILITY_INFINITY_H
#define STABILITY_INFINITY_H

#include "scheme/characteristic.h"

/* R(infinity), or the largest modulus if there are several factors: a fraction where it is
 * rational, "infinity", or correctly rounded. Caller frees. */
char *value_at_infinity(const characteristic *phi, slong decimals);

bool vanishes_at_infinity(const characteristic *phi);

#endif
