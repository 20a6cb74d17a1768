/* Diagonalises the derivative matrix D of a stepper. */
#ifndef SCHEME_STEP_SHIFTS_H
#define SCHEME_STEP_SHIFTS_H

#include "scheme/step_form.h"

/* Sets the shifts and the two transforms, from the nodes and the lanes. */
bool step_shifts_derive(step_form *step, fault *why);

#endif
