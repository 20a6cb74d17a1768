/* Fills in a model from its statements. */
#ifndef MODEL_BUILD_H
#define MODEL_BUILD_H

#include "model/model.h"

bool model_build(model *m, const char *file, fault *why);

#endif
