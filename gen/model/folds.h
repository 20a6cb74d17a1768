/* Where algebraic equations may lose their root. */
#ifndef MODEL_FOLDS_H
#define MODEL_FOLDS_H

#include "model/model.h"

enum { FOLDS_MAX_BLOCK = 4 };

/* The equations with no derivative fall into blocks, by the unknowns with none that they share.
 * This gives the determinant of each block's Jacobian, if it moves and the block is not too large.
 */
term_list algebraic_determinants(model *m);

#endif
