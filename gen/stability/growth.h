/* Growth factors in ball arithmetic. */
#ifndef STABILITY_GROWTH_H
#define STABILITY_GROWTH_H

#include "scheme/characteristic.h"
#include "stability/plane.h"

/* The characteristic polynomial in w at z, and its derivative by z. */
void growth_polynomial(acb_poly_t value, acb_poly_t by_z, const characteristic *phi, const acb_t z,
                       slong bits);

/* Encloses the growth factor of largest modulus, or is indeterminate if the factors at z cannot
 * be told apart. */
void growth_dominant(acb_t w, const characteristic *phi, const point *z, slong bits);

#endif
