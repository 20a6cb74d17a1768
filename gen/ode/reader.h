/* What the readers of a model's two kinds of line share. */
#ifndef ODE_READER_H
#define ODE_READER_H

#include "ode/statements.h"

typedef struct {
    scanner in;
    line_range range;
    statement_list *list;
    fault *why;
    bool done;
} line_reader;

/* Each starts a statement, valid until the next; NULL on a fault. The second reads its name. */
statement *reader_add(line_reader *r, statement_kind kind);
statement *reader_open(line_reader *r, statement_kind kind);

/* Reads "= expression". Accepts a NULL statement, and fails. */
bool reader_value(line_reader *r, statement *s);

#endif
