/* Models in XPPAUT's language. */
#ifndef ODE_ODE_H
#define ODE_ODE_H

#include "model/model.h"

/* Fills in a model that is empty but for the first of its inputs. */
bool ode_parse(model *m, fault *why);

#endif
