/* The template values that any family's stepper takes from a model: see model.h.m4 and
 * model_kernels.c.m4. */
#ifndef EMIT_MODEL_CODE_H
#define EMIT_MODEL_CODE_H

#include "emit/kernel.h"
#include "emit/stepper_form.h"

/* Sets T_name to the statements that compute the outputs. */
void model_code_kernel(template_values *values, const char *name, const stepper_job *job,
                       kernel_outputs outputs, dialect form, held_terms *held);

/* The same for f. */
void model_code_rates(template_values *values, const char *name, const stepper_job *job,
                      dialect form, held_terms *held);

/* Sets T_positive_states and T_positive_premises, if some states cannot turn negative. */
void model_code_positivity(template_values *values, const model *m);

/* Call it after printing the family's own kernels, since it settles what is held. Returns the reals
 * of workspace that held values, margins and events need. */
size_t model_code_define(template_values *values, const stepper_job *job, held_terms *held);

#endif
