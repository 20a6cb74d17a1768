/* The template values that every kind of step takes from its system: see core/model.h.m4 and
 * core/model_kernels.c.m4. */
#ifndef EMIT_MODEL_CODE_H
#define EMIT_MODEL_CODE_H

#include "emit/emission.h"

/* It comes after the kind's own values, since it settles what is held and sizes the workspace. */
void model_code_define(emission *e);

#endif
