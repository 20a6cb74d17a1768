/* The template values of a large collocation stepper that come from its model. */
#ifndef EMIT_LARGE_MODEL_H
#define EMIT_LARGE_MODEL_H

#include "emit/collocation_model.h"
#include "scheme/step_form.h"

bool large_model_define(template_values *values, const stepper_job *job, const step_form *step,
                        collocation_needs needs, fault *why);

#endif
