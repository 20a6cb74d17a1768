/* Everything that `angle` proves of one method, as text ready to print. */
#ifndef STABILITY_STABILITY_H
#define STABILITY_STABILITY_H

#include "stability/angle.h"
#include "stability/block.h"
#include "stability/rounding.h"

typedef struct {
    char *alpha; /* NULL if no sector is stable */
    bool a_stable, l_stable, zero_stable;
    bool is_multistep; /* it has more than one growth factor */
    char *at_infinity;
    slong left_poles;
    /* With no sector, if z = 0 is stable: how far stability reaches along each axis. */
    char *real_interval, *imaginary_interval;
    rounding_excuses excused;
    block_stability block; /* for the caller to fill in */
    /* With a claim: */
    claim_verdict verdict;
    char *unstable_re, *unstable_im; /* a point inside a claimed sector that is too large */
    char *unstable_point;
    char *growth; /* the modulus of the largest growth factor there, if it is finite */
} stability;

/* `source` is the file that the method came from. It may be NULL, and so may `claim`. */
void stability_init(stability *facts, sector *s, const method *source, slong decimals,
                    const angle_claim *claim);
void stability_clear(stability *facts);

#endif
