/* The z at which a growth factor is infinite. */
#ifndef STABILITY_POLES_H
#define STABILITY_POLES_H

#include "scheme/characteristic.h"
#include "stability/plane.h"

typedef struct {
    const characteristic *phi;
    acb_ptr balls; /* repeated by multiplicity */
    slong count, bits;
} pole_set;

void pole_set_init(pole_set *poles, const characteristic *phi);
void pole_set_clear(pole_set *poles);

/* The number with a negative real part. */
slong poles_on_left(pole_set *poles);

/* Whether a pole lies inside the sector, whose edge must hold none. If so, `witness` is a point
 * of growth inside it. */
bool pole_in_sector(point *witness, pole_set *poles, const ray *edge);

#endif
