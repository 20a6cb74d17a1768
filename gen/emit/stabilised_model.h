/* The template values of an explicit Chebyshev stepper that come from its model. */
#ifndef EMIT_STABILISED_MODEL_H
#define EMIT_STABILISED_MODEL_H

#include "emit/stepper_form.h"

bool stabilised_model_define(template_values *values, const stepper_job *job, fault *why);

#endif
