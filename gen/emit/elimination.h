/* The symbolic LU factorisation of shift M + A, with diagonal pivots in Markowitz's order. */
#ifndef EMIT_ELIMINATION_H
#define EMIT_ELIMINATION_H

#include <stdint.h>

#include "model/sparse_terms.h"

#define NOWHERE SIZE_MAX

/* An entry of L or U. Rows and columns count stages of the elimination, and not states. */
typedef struct {
    size_t row, column;
    size_t source, mass; /* its index among the entries of A and of M, or NOWHERE */
} factor_entry;

typedef struct {
    size_t size;
    bool has_mass;
    size_t *order, *stage; /* the state eliminated at each stage, and the inverse of that */
    factor_entry *entries; /* by rows, with rising columns */
    size_t *starts;        /* of each row, and the end of the last */
    size_t count;
    size_t updates; /* the products that a factorisation subtracts */
} elimination;

/* A NULL mass is the identity. False, with nothing to clear, if the factors would have more entries
 * than `most`. */
bool elimination_init(elimination *lu, const sparse_terms *matrix, const sparse_terms *mass,
                      size_t size, size_t most);
void elimination_clear(elimination *lu);

/* The index of an entry, or NOWHERE. */
size_t elimination_find(const elimination *lu, size_t row, size_t column);

#endif
