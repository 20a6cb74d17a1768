/* delay(x, lag) and memory(kernel, x, lag). */
#ifndef MODEL_LAGGED_H
#define MODEL_LAGGED_H

#include "model/model.h"

/* Checks the arguments and gives the leaf for them, or NO_TERM on a fault. A delay's kernel is
 * NO_TERM. */
term lagged_term(model *m, term kernel, term state, term lag, position at, fault *why);

/* Rewrites the equations and extra outputs so that a delay whose lag the parameters make zero reads
 * the present value. */
void lagged_allow_zero(model *m);

#endif
