/* The Jacobian of a model, by symbolic differentiation. Branches count as held. */
#ifndef MODEL_JACOBIAN_H
#define MODEL_JACOBIAN_H

#include "model/model.h"

/* The entries that are not identically zero, column by column; always at least one. */
typedef struct {
    term *terms;
    size_t *rows, *columns;
    size_t count;
} jacobian;

/* Adds to the model's graph. The result needs jacobian_clear whether or not this succeeds. */
bool jacobian_init(jacobian *matrix, model *m, fault *why);
void jacobian_clear(jacobian *matrix);

#endif
