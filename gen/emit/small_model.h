/* The template values of a small collocation stepper that come from its model. */
#ifndef EMIT_SMALL_MODEL_H
#define EMIT_SMALL_MODEL_H

#include "emit/emission.h"

/* `lanes` are those of the scheme's blocks. */
bool small_model_define(emission *e, size_t lanes, fault *why);

#endif
