/* Determinants of matrices of surds, by Bareiss's elimination without fractions. */
#ifndef METHOD_ELIMINATION_H
#define METHOD_ELIMINATION_H

#include "base/surd.h"

/* Of an n by n matrix, row by row. `adjugate` may be NULL, and is filled only if the determinant
 * is not 0. False if the work would be too much. */
bool surd_determinant(surd *determinant, surd *adjugate, const surd *matrix, slong n);

#endif
