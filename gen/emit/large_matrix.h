/* J and M of a large model, in one pattern by rows: what a smith_pattern describes. */
#ifndef EMIT_LARGE_MATRIX_H
#define EMIT_LARGE_MATRIX_H

#include "model/model.h"

typedef struct {
    size_t size, auxiliaries; /* the last `auxiliaries` of the unknowns are sums, not states */
    size_t *starts, *columns;
    term *jacobian, *mass; /* for each entry; NO_TERM where it is zero */
    size_t count;
} large_matrix;

/* Whether several equations share a long sum, so that auxiliary unknowns keep the matrix sparse. */
bool large_matrix_spares_fill(const model *m);

/* It may reorder the equations of a model with a mass matrix, to fill the diagonal. The result
 * needs large_matrix_clear whether or not this succeeds. */
bool large_matrix_init(large_matrix *matrix, model *m, fault *why);
void large_matrix_clear(large_matrix *matrix);

#endif
