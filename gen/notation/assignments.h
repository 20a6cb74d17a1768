/* A table given by assignments to its entries, or to whole matrices and vectors. */
#ifndef NOTATION_ASSIGNMENTS_H
#define NOTATION_ASSIGNMENTS_H

#include "method/method.h"
#include "notation/evaluate.h"

/* Whether that part of the file defines the entries of a table. */
bool assignments_hold_table(const document *o, method_part part);

/* The table is left empty on a fault. */
bool assignments_read(tableau *table, method *m, evaluator *e, method_part part);

#endif
