/* A matrix of terms, as a list of its entries. Starts as {0}. */
#ifndef MODEL_SPARSE_TERMS_H
#define MODEL_SPARSE_TERMS_H

#include "model/graph.h"

typedef struct {
    term *terms;
    size_t *rows, *columns;
    size_t count;
} sparse_terms;

void sparse_terms_add(sparse_terms *matrix, size_t row, size_t column, term value);
void sparse_terms_clear(sparse_terms *matrix);

#endif
