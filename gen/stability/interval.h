/* How far from 0 a zero-stable method stays stable along the axes. Each result is a fraction
 * where it is rational, infinite, or correctly rounded. Caller frees. */
#ifndef STABILITY_INTERVAL_H
#define STABILITY_INTERVAL_H

#include "scheme/characteristic.h"

/* The left end: "-2", or "-infinity". */
char *real_interval(const characteristic *phi, slong decimals);

/* The y at which the interval from -iy to iy ends. */
char *imaginary_interval(const characteristic *phi, slong decimals);

#endif
