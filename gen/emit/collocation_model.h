/* The template values of a collocation stepper that come from its model. */
#ifndef EMIT_COLLOCATION_MODEL_H
#define EMIT_COLLOCATION_MODEL_H

#include "emit/stepper_form.h"

/* What the scheme asks of the model's code. */
typedef struct {
    size_t lanes;
    bool jets, series, takes_mass;
} collocation_needs;

bool collocation_model_define(template_values *values, const stepper_job *job,
                              collocation_needs needs, fault *why);

#endif
