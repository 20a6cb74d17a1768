/* A matrix of numbers. */
#ifndef BASE_TABLE_H
#define BASE_TABLE_H

#include "base/number.h"

typedef struct {
    slong rows, columns;
    number *entries; /* row by row */
} table;

/* Starts as exact zeros. */
void table_init(table *t, slong rows, slong columns);

/* Accepts a table that is all zero bytes. */
void table_clear(table *t);

number *table_entry(const table *t, slong row, slong column);

#endif
