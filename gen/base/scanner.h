/* A cursor over decoded text that reads one statement a line. It passes over blanks, comments
 * from '#' and line ends escaped by '\', and knows its line and column. */
#ifndef BASE_SCANNER_H
#define BASE_SCANNER_H

#include "base/fault.h"

enum { SCANNER_MAX_NAME = 63 };

typedef struct {
    const char *next;
    position at;
} scanner;

scanner scanner_start(const char *contents, const char *file);

/* The next character that matters: '\n' at the end of a line, '\0' at the end of the text. */
char scanner_peek(scanner *in);
void scanner_advance(scanner *in, size_t count);
bool scanner_at_line_end(scanner *in);

/* Moves to the start of the next line. */
void scanner_skip_line(scanner *in);

/* Each consumes the text if it comes next. A word matches whole, in any letter case. */
bool scanner_accept(scanner *in, const char *symbol);
bool scanner_accept_word(scanner *in, const char *word);
bool scanner_expect(scanner *in, const char *symbol, fault *why);
bool scanner_expect_line_end(scanner *in, fault *why);

/* The length of the name that comes next, or 0. */
size_t scanner_name_length(scanner *in);

/* Reads a name for the caller to free; NULL on a fault. */
char *scanner_name(scanner *in, fault *why);

/* Sets the fault "expected WANTED, but found ...". */
void scanner_unexpected(scanner *in, const char *wanted, fault *why);

#endif
