/* `solve` on a table of measured coefficients, in place of a model. */
#ifndef CLI_SOLVE_TABLE_H
#define CLI_SOLVE_TABLE_H

#include "cli/arguments.h"

/* Whether a file that is not named as a model is such a table, by its name or its first lines. */
bool solve_has_table(const text *bytes, const char *path);

/* `bytes` are the operand's. They are cleared once they have been decoded. */
exit_code solve_table(const arguments *given, text *bytes, fault *why);

#endif
