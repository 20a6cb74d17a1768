/* A Taylor step's arithmetic as the statements of a C function. */
#ifndef EMIT_LAYER_KERNEL_H
#define EMIT_LAYER_KERNEL_H

#include "base/real.h"
#include "emit/layer_formula.h"

/* They set ratio[] from e, z[] and g[], which are all of this scalar or vector type. Caller
 * frees. */
char *layer_kernel_print(const layer_formula *formula, const char *type, const real_type *real);

#endif
