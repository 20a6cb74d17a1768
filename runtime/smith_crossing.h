/* Finds the time at which something happens, by bisection. Private to the runtime. */
#ifndef SMITH_CROSSING_H
#define SMITH_CROSSING_H

#include "smith_math.h"
#include "smith_types.h"

typedef bool smith_has_crossed(void *context, smith_real t);

/* From a time before the crossing and one after, returns the earliest time after it that the
 * arithmetic or the resolution can tell. */
static inline smith_real smith_find_crossing(smith_has_crossed *has_crossed, void *context,
                                             smith_real before, smith_real after,
                                             smith_real resolution)
{
    while (fabs(after - before) > resolution) {
        const smith_real middle = before + (after - before) / 2;
        if (middle == before || middle == after)
            break;
        *(has_crossed(context, middle) ? &after : &before) = middle;
    }
    return after;
}

/* Near t = 0 the arithmetic could tell times without end, so a step is divided only this finely. */
static inline smith_real smith_finest_part(smith_real step)
{
    return SMITH_EPSILON * SMITH_EPSILON * fabs(step);
}

#endif
