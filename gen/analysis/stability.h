/* Everything that `angle` proves of one method, as text ready to print. */
#ifndef ANALYSIS_STABILITY_H
#define ANALYSIS_STABILITY_H

#include "analysis/angle.h"

typedef struct {
    char *alpha; /* NULL if no sector is stable */
    bool a_stable, l_stable;
    char *at_infinity;
    slong left_poles;
    /* With a claim: */
    claim_verdict verdict;
    char *unstable_re, *unstable_im; /* a point inside a claimed sector that is too large */
    char *unstable_point;
    char *growth; /* the modulus of the largest growth factor there, if it is finite */
} stability;

/* `claim` may be NULL. */
void stability_init(stability *facts, sector *s, slong decimals, const angle_claim *claim);
void stability_clear(stability *facts);

#endif
