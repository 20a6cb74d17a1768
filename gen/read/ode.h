/* Models in XPPAUT's language. */
#ifndef READ_ODE_H
#define READ_ODE_H

#include "model/model.h"

/* Fills in a model that model_init has left empty. */
bool ode_parse(model *m, const char *contents, const char *file, fault *why);

#endif
