/* Sorts the terms of a kernel by shape: two terms of one shape differ only in their leaves' numbers
 * and indices, so that one loop can compute both. */
#ifndef EMIT_KERNEL_SHAPES_H
#define EMIT_KERNEL_SHAPES_H

#include "emit/kernel.h"

/* Sums of this many terms are accumulated in loops of their own. */
enum { LONG_SUM = 256 };

typedef struct {
    term shape;
    int uses;     /* by outputs and by other terms; 0 if the kernel does not need it */
    int size;     /* written out as a tree */
    int summands; /* if it is a sum: its terms, as far as nothing else uses the partial sums */
    /* In a kernel of stages. A stored term is a leaf to those that use it. */
    bool is_stored;
    term definition; /* the shape in which it is computed */
    size_t slot;     /* 1 + its index in v[], or 0 */
} term_shape;

typedef struct {
    const graph *g;
    held_terms *held;
    const kernel_names *names;
    term_shape *of; /* each term */
    size_t work;    /* the outputs, and the terms that they need */
} kernel_shapes;

void kernel_shapes_init(kernel_shapes *shapes, const graph *g, kernel_outputs outputs,
                        held_terms *held);
void kernel_shapes_clear(kernel_shapes *shapes);

/* Whether kernels read the term from held[]. */
bool term_is_held(const graph *g, const held_terms *held, term a);

/* Whether the kernel reads the term, and does not compute it. */
bool term_is_leaf(const kernel_shapes *shapes, term a);

/* Sorts the terms anew, where those with a flag are stored. */
void kernel_shapes_store(kernel_shapes *shapes, const bool *is_stored);

/* Operand k, with the factors of a product in an order that depends on their shapes alone. */
term shaped_operand(const kernel_shapes *shapes, term a, int k);

#endif
