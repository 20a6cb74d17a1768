/* Lines that list names, most of them with values. */
#ifndef ODE_LIST_LINES_H
#define ODE_LIST_LINES_H

#include "ode/reader.h"

/* name=value, ...; as in XPPAUT, a name alone is 0. */
bool read_list(line_reader *r, statement_kind kind);

/* The names after "only". */
bool read_only(line_reader *r);

#endif
