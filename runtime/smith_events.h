/* Events: times at which a function of the solution crosses zero. The driver finds them on the
 * dense output, in order and however many a step holds, ends the step there, and acts. */
#ifndef SMITH_EVENTS_H
#define SMITH_EVENTS_H

#include "smith_types.h"

/* The reals of `work` for so many events. */
#define SMITH_EVENT_WORK(count) (4 * (size_t)(count))

typedef struct {
    size_t count;
    /* Sets one value for each event. An event occurs where its value reaches or passes zero. */
    void (*values)(smith_real t, const smith_real *y, smith_real *values, void *data);
    /* May change y. Returns 0 to go on, or anything else to stop there with SMITH_STOPPED. */
    int (*act)(size_t event, smith_real t, smith_real *y, void *data);
    /* For each: 1 from below only, -1 from above only, 0 both. NULL means 0 for all. */
    const signed char *directions;
    void *data;
    smith_real *work;
} smith_events;

#endif
