/* Lines that start with '@' or a keyword. */
#ifndef ODE_KEYWORD_LINES_H
#define ODE_KEYWORD_LINES_H

#include "ode/reader.h"

bool read_options(line_reader *r);
bool read_keyword_line(line_reader *r, size_t length);

#endif
