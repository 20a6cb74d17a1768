/* Tells the kinds of line in a model file apart, and has each read. */
#ifndef ODE_LINES_H
#define ODE_LINES_H

#include "ode/statements.h"

/* The list needs statements_clear whether or not this succeeds. */
bool lines_parse(statement_list *list, const char *contents, const char *file, fault *why);

#endif
