/* Finds a pulse, a pole or a fold that a step has leapt. Private to the runtime. */
#ifndef SMITH_SHARP_H
#define SMITH_SHARP_H

#include "smith_tape.h"

#define smith_find_feature SMITH_TYPED(smith_find_feature)

/* Something within the last step that it was too long to see. Lengths are parts of that step. */
typedef struct {
    enum { SMITH_NO_FEATURE, SMITH_SHARP_FEATURE, SMITH_POLE_AHEAD, SMITH_FOLD_AHEAD } kind;
    smith_real start; /* up to here the step is good */
    smith_real step;  /* a length that would see it */
} smith_feature;

/* For a stepper that has enclosures. */
smith_feature smith_find_feature(smith_stepper *s, const smith_tolerance *tolerance);

#endif
