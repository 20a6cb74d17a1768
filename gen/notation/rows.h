/* The rows of a tableau as they are read, before its size is known. */
#ifndef NOTATION_ROWS_H
#define NOTATION_ROWS_H

#include "notation/evaluate.h"

typedef struct {
    slong row, block, column; /* the block of a node is -1 */
    entry value;
} placed_entry;

/* Starts as {0}. */
typedef struct {
    placed_entry *entries;
    size_t count;
    slong stages, rows, blocks;
    bool below_rule, is_rounded;
    /* Were each tab to end a spreadsheet's cell: the first entry after an empty one, and the most
     * cells in a block. */
    position after_empty_cell;
    slong most_cells;
} row_list;

/* Whether the line is a rule, such as ----+----. */
bool line_is_rule(const char *line);

/* Reads a line that holds a bar. */
bool row_list_read(row_list *list, evaluator *e, scanner *in);

/* Moves the entries into a tableau, unless some row is too long. */
bool row_list_finish(tableau *t, row_list *list, fault *why);
void row_list_clear(row_list *list);

#endif
