/* Spells terms as C in one dialect, and names those that are shared or long. For kernel.c. */
#ifndef EMIT_KERNEL_PRINTER_H
#define EMIT_KERNEL_PRINTER_H

#include "base/text.h"
#include "emit/kernel.h"

/* How tightly a piece of C binds. */
enum { BINDS_SUM = 1, BINDS_PRODUCT, BINDS_SIGN, BINDS_ATOM };

enum { INDENT = 4 };

typedef struct {
    char *code;
    int binds;
    int uses;
} piece;

typedef struct {
    const graph *g;
    const real_type *real;
    const kernel_names *names;
    dialect form;
    held_terms *held;
    piece *pieces; /* one for each term */
    int temporaries, indent;
    text *out;
} printer;

/* Frees the pieces. */
void printer_clear(printer *p);

/* Sets the piece of a term whose operands have theirs, and declares it if it needs a name. */
void printer_print(printer *p, term a);

/* Of a node with no operand. Caller frees. */
char *printer_leaf_code(const printer *p, const graph_node *node);

const char *printer_type(const printer *p, term a);

/* Appends a printed term, as a vector unless the dialect is scalar. */
void printer_add_value(text *line, const printer *p, term a);

/* Appends the assignment that adds a printed term to the variable `sum`, or subtracts it. */
void printer_add_update(text *line, const printer *p, const char *sum, operation op, term a,
                        bool sum_moves);

/* Prints the line as a statement, and clears it. `note` may be NULL. */
void printer_add_statement(printer *p, text *line, const char *note);

#endif
