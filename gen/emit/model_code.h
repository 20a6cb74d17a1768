/* The template values that any family's stepper takes from a model: see model.h.m4 and
 * model_kernels.c.m4. */
#ifndef EMIT_MODEL_CODE_H
#define EMIT_MODEL_CODE_H

#include "emit/kernel.h"
#include "emit/template.h"
#include "model/model.h"

/* f in a dialect, as the value T_name. */
void model_code_rates(template_values *values, const char *name, const model *m, dialect form,
                      held_terms *held);

/* Call it after printing the family's own kernels, since it settles what is held. `upper_name`
 * prefixes the enumerators. Returns the reals of workspace that held values and margins need. */
size_t model_code_define(template_values *values, model *m, const char *upper_name,
                         held_terms *held);

#endif
