/* The A(alpha) angle, held between a ray that is proved stable and a point proved unstable.
 *
 * If nothing grows on a ray and no pole lies between it and its mirror image, the maximum
 * principle makes that whole sector stable. */
#ifndef STABILITY_SECTOR_H
#define STABILITY_SECTOR_H

#include "stability/poles.h"

typedef enum { SECTOR_NONE, SECTOR_PARTIAL, SECTOR_HALF_PLANE } sector_kind;

typedef struct {
    const characteristic *phi;
    pole_set poles;
    sector_kind kind;
    ray stable;     /* unless there is no sector */
    point unstable; /* unless the method is A-stable */
    /* In degrees, the angles of those two, rounded outwards. */
    fmpq_t lower, upper;
} sector;

/* Decides the kind. `phi` must outlive the sector. */
void sector_init(sector *s, const characteristic *phi);
void sector_clear(sector *s);

/* Brings the bounds within 10^-decimals of each other. */
void sector_tighten(sector *s, slong decimals);

/* A point of growth with few digits, at an angle below `degrees`, which exceeds s->upper. */
void sector_simple_witness(point *witness, sector *s, const fmpq_t degrees);

/* Rounds a point of growth to few digits, keeping it one, at an angle below `degrees`. */
void witness_shorten(point *witness, const characteristic *phi, const fmpq_t degrees);

#endif
