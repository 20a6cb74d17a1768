/* What a stepper watches to know when a held branch ends, or f may have a pole. */
#ifndef MODEL_SWITCHING_H
#define MODEL_SWITCHING_H

#include "model/model.h"

/* For each divisor in the equations that depends on time alone and may change sign, a branch that
 * is 1 while it is 0 or more. */
term_list divisor_branches(model *m);

/* Terms that are 0 or more while those branches, and every one in the equations and lags, hold. */
term_list switching_functions(model *m, term_list divisors);

#endif
