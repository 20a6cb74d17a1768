/* Finds a pulse, a pole or a fold that a step has leapt. Private to the runtime and emitted code.
 */
#ifndef SMITH_SHARP_H
#define SMITH_SHARP_H

#include "smith_tape.h"

#define smith_find_feature SMITH_TYPED(smith_find_feature)

/* For a stepper whose enclosures are those of a smith_tape_work. */
smith_feature smith_find_feature(smith_stepper *s, const smith_tolerance *tolerance);

#endif
