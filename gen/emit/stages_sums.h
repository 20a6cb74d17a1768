/* A table's coefficients as C: sums over its stages, with no zero terms. */
#ifndef EMIT_STAGES_SUMS_H
#define EMIT_STAGES_SUMS_H

#include "base/real.h"
#include "base/template.h"
#include "tables/dense_output.h"

/* The values of stages/sums.c, and the arrays of stages/constants.c. */
void stages_define_sums(template_values *values, const stages *form, const dense_output *dense,
                        const real_type *real);

#endif
