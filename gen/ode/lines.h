/* Tells the kinds of line in a model file apart, and has each read. */
#ifndef ODE_LINES_H
#define ODE_LINES_H

#include "model/model.h"
#include "ode/statements.h"

/* Reads the first of the model's inputs, and adds to its inputs and warnings. The list needs
 * statements_clear whether or not this succeeds. */
bool lines_parse(statement_list *list, model *m, fault *why);

#endif
