/* The template values of a collocation stepper. */
#ifndef EMIT_COLLOCATION_CODE_H
#define EMIT_COLLOCATION_CODE_H

#include "emit/template.h"
#include "model/model.h"
#include "scheme/scheme.h"

/* `m` may be NULL. Returns the templates that make up the source file, or NULL on a fault. */
const char *collocation_code_define(template_values *values, const scheme *s, model *m,
                                    const char *upper_name, fault *why);

#endif
