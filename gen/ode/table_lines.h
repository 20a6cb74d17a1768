/* Tables, from a formula or from a file. */
#ifndef ODE_TABLE_LINES_H
#define ODE_TABLE_LINES_H

#include "ode/reader.h"

/* After the keyword: NAME % COUNT FIRST LAST FORMULA, or NAME FILE. */
bool read_table(line_reader *r);

#endif
