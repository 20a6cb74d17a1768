/* Rids a model of its mass matrix, for schemes that take none. */
#ifndef MODEL_MASS_H
#define MODEL_MASS_H

#include "model/model.h"

enum { MASS_MAX_COUPLED = 500 };

/* Rewrites the model as y' = M^-1 f. If M is singular at the model's own parameters, the fault says
 * that `user`, such as a scheme's name, cannot take it. */
bool mass_divide(model *m, const char *user, fault *why);

#endif
