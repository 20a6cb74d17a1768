/* Names in a function's body that differ from one of its arguments only in letter case.
 * XPPAUT ignores case, and so takes each for the argument. */
#ifndef ODE_ARGUMENTS_H
#define ODE_ARGUMENTS_H

#include "ode/symbols.h"

/* Where the argument is otherwise unused, such a name is made to stand for it. Warns either way. */
void arguments_settle(statement *function, const symbol_table *symbols, warning_list *warnings,
                      warning_list *differences);

#endif
