/* What the readers of a model's kinds of line share. */
#ifndef ODE_READER_H
#define ODE_READER_H

#include "model/model.h"
#include "ode/statements.h"

typedef struct {
    scanner in;
    line_range range;
    bool is_in_block; /* the range is that of a %[1..9] block */
    bool done;
    long room; /* the bytes that arrays may still take */
    statement_list *list;
    input_list *inputs;
    warning_list *warnings, *differences;
    fault *why;
} line_reader;

/* Each starts a statement, valid until the next; NULL on a fault. The second reads its name. */
statement *reader_add(line_reader *r, statement_kind kind);
statement *reader_open(line_reader *r, statement_kind kind);

/* Each accepts a NULL statement, and fails. The second reads "= expression". */
bool reader_expression(line_reader *r, statement *s);
bool reader_value(line_reader *r, statement *s);

/* The same where XPPAUT expects a number. Text that is joined to a number, as in 2mV, is skipped.
 */
bool reader_number(line_reader *r, statement *s);

/* Notes that XPPAUT takes only the number with which the coming value starts. */
void reader_note_leading(line_reader *r, statement *s);

/* Passes the commas and semicolons after an item of a list. Fails on a decimal comma. */
bool reader_end_item(line_reader *r);

/* Each moves to the end of the line. The second gives what it passes, for the caller to free. */
void reader_skip_rest(line_reader *r);
char *reader_rest(line_reader *r);

/* Reads the name of a file, perhaps in quotes, for the caller to free. */
char *reader_file_name(line_reader *r);

bool is_word(const char *start, size_t length, const char *word);

#endif
