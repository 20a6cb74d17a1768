/* What a stepper watches to know when a held branch ends. */
#ifndef MODEL_MARGINS_H
#define MODEL_MARGINS_H

#include "model/model.h"

/* Terms that are 0 or more while every branch in the equations holds, and no divisor that
 * depends on time alone changes sign. Caller frees. */
term *model_margins(model *m, size_t *count);

#endif
