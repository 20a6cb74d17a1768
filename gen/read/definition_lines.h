/* Lines that give an equation, a quantity, a function or a history. */
#ifndef READ_DEFINITION_LINES_H
#define READ_DEFINITION_LINES_H

#include "read/reader.h"

bool read_definition(line_reader *r);

#endif
