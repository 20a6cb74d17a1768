/* Lines that start with a keyword. */
#ifndef ODE_KEYWORD_LINES_H
#define ODE_KEYWORD_LINES_H

#include "ode/reader.h"

/* A first word is a keyword unless the line goes on to define it: "p = 3" is a quantity. */
bool starts_with_keyword(scanner in);

bool read_keyword_line(line_reader *r);

#endif
