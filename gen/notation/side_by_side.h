/* Two tables on the same lines, each with its own nodes, as a PDF gives an IMEX pair. */
#ifndef NOTATION_SIDE_BY_SIDE_H
#define NOTATION_SIDE_BY_SIDE_H

#include "notation/grid.h"

/* If the grid of these lines is two tables, returns the `count` lines of the left one and then
 * those of the right one, which the caller frees. Otherwise NULL. */
document_line *side_by_side_split(const grid *g, const document_line *lines, size_t count);

#endif
