/* A scheme that a search put forward, with what exact arithmetic shows of it. */
#ifndef DESIGN_FINDING_H
#define DESIGN_FINDING_H

#include "base/exact.h"
#include "base/fault.h"

typedef struct {
    fmpq_t degrees; /* the least angle: 90 for A-stability */
    bool l_stable;
} demand;

typedef struct {
    char *name;
    slong order;
    fmpq_t error_constant; /* for a step of length 1 */
    /* About the largest constant of a higher power of the step, if that is larger; otherwise 0. */
    fmpq_t later_constant;
    char *alpha;  /* as angle_digits gives it */
    fmpq_t lower; /* a bound on the angle; -1 if no sector is stable */
    bool a_stable, l_stable, block_bounded, meets_demand;
    /* What a step costs. The derivatives are those of f at the node that has most. */
    slong nodes, conditions, derivatives, shifted_systems;
    char *no_stepper; /* why it has none in double precision, or NULL */
} finding;

/* False, with nothing to clear, if `name` is no collocation scheme. */
bool finding_init(finding *proved, const char *name, const demand *wanted);
void finding_clear(finding *proved);

/* Negative if `a` is better: it meets the demand, or has the higher order or the smaller constant.
 * Of two that fail the demand, the one with the larger angle is better. */
int finding_compare(const finding *a, const finding *b);

#endif
