/* Prints terms of a model's graph as the statements of one C function. */
#ifndef EMIT_KERNEL_H
#define EMIT_KERNEL_H

#include "base/real.h"
#include "model/graph.h"

/* What t and the states are in the function. */
typedef enum {
    DIALECT_SCALAR,
    DIALECT_LANES, /* blocks with one value to a node */
    DIALECT_JETS,  /* blocks with Taylor coefficients */
    DIALECT_SERIES
} dialect;

/* The terms that kernels read from held[], in the order of their first use. Starts as {0}. */
typedef struct {
    term *terms;
    size_t count;
    size_t *places, known; /* for each of the first `known` terms: 1 + its index, or 0 */
} held_terms;

void held_terms_clear(held_terms *held);

/* The index of a term, which is added if it is new. */
size_t held_terms_place(held_terms *held, term a);

/* Assigns terms[i] to target[i], and passes over any that is NO_TERM. */
typedef struct {
    const char *target;
    const term *terms;
    size_t count;
    const char *const *notes; /* optional: a comment for each */
} kernel_outputs;

/* With `held`, what does not move within a step is read from there, and added if it is new.
 * Without, it is computed in place. The function has p[], y[], t, and where a model has them past[]
 * and s. A large kernel has loops over j, so the target must not be an array that it reads. Caller
 * frees. */
char *kernel_print(const graph *g, const real_type *real, kernel_outputs outputs, dialect form,
                   held_terms *held);

#endif
