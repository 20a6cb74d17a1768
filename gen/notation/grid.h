/* The rows of a table as they stand on the page, whatever sets their cells apart. */
#ifndef NOTATION_GRID_H
#define NOTATION_GRID_H

#include "notation/evaluate.h"

typedef struct {
    span tokens;
    slong segment; /* the bars before it */
    bool is_label;
    entry value; /* `typed` is NULL for a label or an empty cell */
} grid_cell;

typedef struct {
    grid_cell *cells; /* at least one */
    slong count;
    bool is_below_rule;
    bool has_blanks; /* only blanks separate its cells, so that none can be empty */
} grid_row;

/* Starts as {0}. */
typedef struct {
    grid_row *rows;
    slong count;
    bool has_bars, has_tabs;
    bool has_one_cell_between_bars;
    position at;
} grid;

/* From lines that are rows or rules. It needs grid_clear whether or not this succeeds. */
bool grid_init(grid *g, const document_line *lines, size_t count, evaluator *e);
void grid_clear(grid *g);

#endif
