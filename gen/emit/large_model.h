/* The template values of a large collocation stepper that come from its model. */
#ifndef EMIT_LARGE_MODEL_H
#define EMIT_LARGE_MODEL_H

#include "emit/emission.h"

/* The step has so many slots in its solver, and so many vectors beyond the usual. */
bool large_model_define(emission *e, size_t shifts, size_t vectors, fault *why);

#endif
