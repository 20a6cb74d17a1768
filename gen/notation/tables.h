/* Finds the one or two tables of a file, whether they are grids or assignments. */
#ifndef NOTATION_TABLES_H
#define NOTATION_TABLES_H

#include "method/method.h"
#include "notation/evaluate.h"

/* The first row of a grid. With `must_be_plain`, it has bars or cells and no unknown word. */
const document_line *tables_first_row(const document *o, bool must_be_plain);
bool tables_are_assigned(const document *o);

/* Two tables are an IMEX pair. */
bool tables_read_grids(method *m, evaluator *e);
bool tables_read_assignments(method *m, evaluator *e);

/* The code of a step says what its constants mean. Where it cannot be followed, as through a loop
 * over the stages, their names do. */
bool tables_read_program(method *m, evaluator *e);

#endif
