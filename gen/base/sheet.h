/* Rows and cells of delimited text, as spreadsheets save it, from source_read. */
#ifndef BASE_SHEET_H
#define BASE_SHEET_H

#include "base/fault.h"

/* Without its quotes and the blanks round it. It points into the text. */
typedef struct {
    const char *start;
    size_t length;
    position at;
} sheet_cell;

typedef struct {
    const char *next, *line_start;
    position at;    /* of the line */
    char delimiter; /* ' ' stands for any run of blanks */
    bool
        takes_dittos; /* a quote that stands alone in its cell is a ditto mark, and opens nothing */
    bool row_ended, unclosed_quote;
    bool stray_quote; /* one that ran past a line's end was closed in the middle of a cell */
} sheet;

sheet sheet_start(const char *contents, const char *file, char delimiter);

/* Gives the next cell of the row. After the last it returns false, and moves to the next row. */
bool sheet_next_cell(sheet *s, sheet_cell *cell);

/* Between rows: moves on by one line, whatever it holds. */
void sheet_skip_line(sheet *s);

/* A number from a cell, with a point for its decimal mark and its digits not grouped. */
enum { SHEET_LONGEST_NUMBER = 120 };

typedef struct {
    char digits[SHEET_LONGEST_NUMBER + 1];
    char mark;        /* the decimal mark as typed, or '\0' */
    bool is_doubtful; /* as in 1,234, the mark might group thousands instead */
} sheet_number;

/* False if the cell holds anything else. */
bool sheet_number_parse(sheet_number *value, const sheet_cell *cell);

#endif
