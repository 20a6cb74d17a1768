/* XPPAUT's first language, in which a file opens with its number of columns, declares its
 * names, and then gives their formulas in the same order. */
#ifndef ODE_OLD_STYLE_H
#define ODE_OLD_STYLE_H

#include "ode/reader.h"

bool old_style_begins(scanner in);
bool old_style_read(line_reader *r);

#endif
