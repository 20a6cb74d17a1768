#include "base/table.h"

void table_init(table *t, slong rows, slong columns)
{
    *t = (table){rows, columns, number_vec_init(rows * columns)};
}

void table_clear(table *t)
{
    number_vec_clear(t->entries, t->rows * t->columns);
    *t = (table){0};
}

number *table_entry(const table *t, slong row, slong column)
{
    return &t->entries[row * t->columns + column];
}
