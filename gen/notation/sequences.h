/* The symbols of formulas, such as y[n+1], f'_{n,2} and p[n+4], and the points that they are at. */
#ifndef NOTATION_SEQUENCES_H
#define NOTATION_SEQUENCES_H

#include "method/formulas.h"
#include "notation/evaluate.h"

/* What the file says of one of the set's points. */
typedef struct {
    char *letter;
    span value;       /* of a stage that is the argument of f; otherwise empty */
    bool lacks_place; /* its place is to follow from its formula */
    position at;
} point_source;

typedef struct {
    evaluator *e;
    formula_set *set;
    point_source *sources;
    const char *solution; /* "y", "u" or "x" */
    /* In u_{n,j}: the greatest j, once it is known, and whether any block but n's is used. */
    entry block_length, greatest_in_block;
    bool leaves_block;
    signed char *varies; /* for each statement, 1 if it holds a symbol, -1 if not, 0 if unknown */
    double work;
} sequence_table;

void sequence_table_init(sequence_table *known, formula_set *set, evaluator *e,
                         const char *solution);
void sequence_table_clear(sequence_table *known);

bool sequence_is_step(const expression *name);
bool sequence_is_symbol(const sequence_table *known, const expression *name);

/* Finds or adds the symbol's point, and says which derivative of y the symbol is there. */
bool sequence_resolve(slong *point, slong *derivative, sequence_table *known,
                      const expression *name);

#endif
