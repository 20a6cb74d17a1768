/* What rounding takes from a rate as its terms are added up. */
#ifndef MODEL_LOST_H
#define MODEL_LOST_H

#include "model/model.h"

/* A term for each state, which is NO_TERM where there is no sum of three terms or more. The list is
 * empty if all are, or the model is too large for this to be worth compiling. Caller frees. */
term_list lost_rates(model *m);

#endif
