/* The template values of a small collocation stepper that come from its model. */
#ifndef EMIT_SMALL_MODEL_H
#define EMIT_SMALL_MODEL_H

#include "emit/emission.h"

/* Up to so many states, the workspace has room for dense factors with pivoting. */
enum { SMALL_MOST_PIVOTED = 64 };

/* Whether this layout, with all shifts in lanes, is the better one for the model. */
bool small_model_suits(const model *m);

/* Whether it will serve where there is no other. */
bool small_model_can_take(const model *m);

/* The values of collocation/small_kernels.c alone. The Jacobian arrives empty, and needs
 * sparse_terms_clear whether or not this succeeds. */
bool small_model_matrices(sparse_terms *jacobian, emission *e, fault *why);

/* `lanes` are those of the scheme's blocks. */
bool small_model_define(emission *e, size_t lanes, fault *why);

#endif
