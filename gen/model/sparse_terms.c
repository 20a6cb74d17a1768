#include "model/sparse_terms.h"

#include <stdlib.h>

#include "base/memory.h"

void sparse_terms_add(sparse_terms *matrix, size_t row, size_t column, term value)
{
    size_t rows = matrix->count, columns = matrix->count;
    *APPEND(matrix->rows, rows) = row;
    *APPEND(matrix->columns, columns) = column;
    *APPEND(matrix->terms, matrix->count) = value;
}

void sparse_terms_clear(sparse_terms *matrix)
{
    free(matrix->terms);
    free(matrix->rows);
    free(matrix->columns);
    *matrix = (sparse_terms){0};
}
