/* Writes out the LU factorisation of shift M + A, and its solve, for one sparsity pattern. */
#ifndef EMIT_SPARSE_LU_H
#define EMIT_SPARSE_LU_H

#include "base/text.h"
#include "model/sparse_terms.h"

/* Beyond this many updates, straight-line code takes too long to compile. */
enum { SPARSE_LU_MAX_UPDATES = 1500 };

typedef struct {
    text factor, solve;
    size_t stored;  /* complex entries */
    size_t watched; /* the first of them, which grow large if a pivot is bad */
} sparse_lu;

/* A NULL mass is the identity. False, with nothing to clear, if the factorisation is too large to
 * write out. */
bool sparse_lu_init(sparse_lu *lu, const sparse_terms *matrix, const sparse_terms *mass,
                    size_t size);
void sparse_lu_clear(sparse_lu *lu);

#endif
