/* From a sector's bounds to digits, and to a verdict on a claimed angle. */
#ifndef STABILITY_ANGLE_H
#define STABILITY_ANGLE_H

#include "base/fault.h"
#include "stability/sector.h"

enum { ANGLE_DEFAULT_DECIMALS = 20, ANGLE_MAX_DECIMALS = 200 };

/* The angle correctly rounded, "90" if A-stable, or NULL if there is no sector. It has more
 * decimals than asked for if it would otherwise read 90, or lies on a tie. Caller frees. */
char *angle_digits(sector *s, slong decimals);

/* Whether the angle is proved to be at least this, from 0 to 90 degrees. */
bool angle_reaches(sector *s, const fmpq_t degrees);

typedef struct {
    fmpq_t degrees;
    slong decimals;
} angle_claim;

typedef enum { CLAIM_HOLDS, CLAIM_TOO_LARGE, CLAIM_TOO_SMALL, CLAIM_UNDECIDED } claim_verdict;

/* The claim needs angle_claim_clear whether or not this succeeds. */
bool angle_claim_parse(angle_claim *claim, const char *typed, fault *why);
void angle_claim_clear(angle_claim *claim);

/* A claim holds if it is the angle rounded, or cut off, at the digits given. A claim of 90 holds
 * only for an A-stable method. After CLAIM_TOO_LARGE, s->upper is below the claim or s has no
 * sector. */
claim_verdict angle_judge(sector *s, const angle_claim *claim);

#endif
