/* What a model's expressions tell of a whole step, however narrow their features are. A stepper
 * points to this; smith_tape.h makes it. Private to the runtime and emitted code. */
#ifndef SMITH_ENCLOSURES_H
#define SMITH_ENCLOSURES_H

#include "smith_step.h"

/* Something within the last step that it was too long to see. Lengths are parts of that step. */
typedef struct {
    enum { SMITH_NO_FEATURE, SMITH_SHARP_FEATURE, SMITH_POLE_AHEAD, SMITH_FOLD_AHEAD } kind;
    smith_real start; /* up to here the step is good */
    smith_real step;  /* a length that would see it */
} smith_feature;

struct smith_enclosures {
    smith_feature (*find_feature)(smith_stepper *s, const smith_tolerance *tolerance);
    /* Whether the values at the ends of a part of the step tell all that happens within it: to the
     * model's switching functions, and then to its events' conditions. */
    bool (*ends_suffice)(smith_stepper *s, smith_real from, smith_real to,
                         const smith_real *const first[2], const smith_real *const last[2]);
};

#endif
