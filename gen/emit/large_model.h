/* The template values of a large collocation stepper that come from its model. */
#ifndef EMIT_LARGE_MODEL_H
#define EMIT_LARGE_MODEL_H

#include "emit/emission.h"
#include "scheme/step_form.h"

bool large_model_define(emission *e, const step_form *step, fault *why);

#endif
