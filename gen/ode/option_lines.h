/* Lines that start with '@'. */
#ifndef ODE_OPTION_LINES_H
#define ODE_OPTION_LINES_H

#include "ode/reader.h"

/* From the '@'. */
bool read_options(line_reader *r);

#endif
