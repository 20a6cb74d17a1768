/* Vectors and matrices as MATLAB, NumPy, Julia, C and LaTeX write them. */
#ifndef NOTATION_MATRIX_H
#define NOTATION_MATRIX_H

#include "notation/evaluate.h"

typedef struct {
    slong row, column;
    entry value;
} matrix_cell;

/* Starts as {0}. */
typedef struct {
    matrix_cell *cells;
    size_t count;
    slong rows, columns;
} typed_matrix;

/* 0 if this value is no list, 2 if it has several rows and columns, and otherwise 1. */
int matrix_dimensions(span value);

/* The list may be part of an expression, as in [1 2 1]/4. The matrix needs matrix_clear whether or
 * not this succeeds. */
bool matrix_read(typed_matrix *m, span value, evaluator *e);
void matrix_clear(typed_matrix *m);

#endif
