/* XPPAUT replaces a subscript by the text of a number before it reads the line, and knows
 * only [n], [j], [j+n], [j-n] and [j*n]. It makes something else of any other, in silence. */
#ifndef ODE_PASTING_H
#define ODE_PASTING_H

#include "base/subscript.h"
#include "model/warnings.h"

/* Warns of each subscript on the line to which that gives another meaning than ours. */
void pasting_check(warning_list *differences, scanner in, const line_range *range);

#endif
