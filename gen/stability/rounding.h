/* Which failures of stability are no larger than the rounding of a file's digits can explain.
 * This is a judgement to first order, and proves nothing. */
#ifndef STABILITY_ROUNDING_H
#define STABILITY_ROUNDING_H

#include "method/method.h"
#include "stability/sector.h"

typedef struct {
    bool a_stable, l_stable, zero_stable; /* each fails as typed, but only by rounding */
    /* If only rounding leaves no sector, and the angle is below 90: about that angle. */
    char *alpha;
    char *imaginary_interval; /* about where that of R ends, if rounding decides the typed one */
    int unit_at_infinity;     /* 1 or -1 if only rounding keeps R from that limit; otherwise 0 */
} rounding_excuses;

/* `typed` is the sector of the method exactly as typed. */
void rounding_excuse(rounding_excuses *excused, const sector *typed, const method *source,
                     slong decimals);

#endif
