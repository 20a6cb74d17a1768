/* Lines that give an equation, a quantity, a function or a history. */
#ifndef ODE_DEFINITION_LINES_H
#define ODE_DEFINITION_LINES_H

#include "ode/reader.h"

bool read_definition(line_reader *r);

#endif
