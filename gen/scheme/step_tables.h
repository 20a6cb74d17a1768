/* Derives the form in which a stepper solves a collocation scheme. */
#ifndef SCHEME_STEP_TABLES_H
#define SCHEME_STEP_TABLES_H

#include "scheme/step_form.h"

/* The form needs step_form_clear whether or not this succeeds. */
bool step_form_init(step_form *step, const node_set *nodes, const real_type *real, fault *why);
void step_form_clear(step_form *step);

#endif
