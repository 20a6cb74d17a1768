/* Cuts a row of a table, or a list, into its entries. */
#ifndef NOTATION_CELLS_H
#define NOTATION_CELLS_H

#include "notation/token.h"

/* Starts as {0}; the caller frees `items`. */
typedef struct {
    span *items;
    size_t count;
} span_list;

/* Adds the pieces between these symbols, empty ones included. */
void cells_split_at(span_list *cells, span row, const char *separators);

/* As in MATLAB, 1 -g is two entries and 1 - g is one. It fails on 2 - 1, which could be either. */
bool cells_split_at_blanks(span_list *cells, span row, fault *why);

#endif
