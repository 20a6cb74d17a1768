/* Whether a model is y' = A y + b with A and b constant, decided from the shape of its graph. */
#ifndef MODEL_LINEARITY_H
#define MODEL_LINEARITY_H

#include "model/model.h"

/* If it is not, the fault names the first equation at fault, and says that `user` cannot take
 * it. */
bool model_require_linear(const model *m, const char *user, fault *why);

#endif
