/* The ways in which a grid's cells may be the nodes, stages and weights of a tableau. */
#ifndef NOTATION_GRID_LAYOUT_H
#define NOTATION_GRID_LAYOUT_H

#include "method/method.h"
#include "notation/grid.h"

/* The table is left empty on a fault. */
bool grid_layout_read(tableau *table, method *m, const grid *g, fault *why);

#endif
