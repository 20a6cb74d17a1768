/* The constants of a stepper's error estimate, and how far Newton's method must go for its sake. */
#ifndef SCHEME_STEP_ESTIMATE_H
#define SCHEME_STEP_ESTIMATE_H

#include "scheme/step_form.h"

/* Sets the check point, the gains and `newton_strictness`, from the nodes and the shifts. */
void step_estimate_derive(step_form *step);

#endif
