/* Piven's Euler scheme for delay systems, extrapolated over several steps. Level j divides the
 * whole step h into substeps[j] parts, and runs on its own from the start. */
#ifndef SCHEME_DELAY_SCHEME_H
#define SCHEME_DELAY_SCHEME_H

#include "base/table.h"

enum { DELAY_MAX_LEVELS = 6 };

struct delay_scheme {
    slong levels;
    slong substeps[DELAY_MAX_LEVELS];
    number *weights; /* of each level, at a point of the grid */
    /* A row for each point inside a step, level by level. Between the ends of the step, at x from 0
     * to 1, the solution is the chord plus x (1 - x) sum of dense[point][a] (2 x - 1)^a d[point],
     * where d is how far the point lies above its own level's chord. */
    table dense;
};

#endif
