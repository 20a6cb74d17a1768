/* `solve` on a table of measured coefficients, in place of a model. */
#ifndef CLI_SOLVE_TABLE_H
#define CLI_SOLVE_TABLE_H

#include "cli/arguments.h"

/* Whether the operand of `solve` is such a table. */
bool solve_has_table(const arguments *given);

exit_code solve_table(const arguments *given, fault *why);

#endif
