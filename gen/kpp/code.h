/* Splits the code in a mechanism into statements, without comments or continuation marks. */
#ifndef KPP_CODE_H
#define KPP_CODE_H

#include "base/scanner.h"

/* In order of preference, where a mechanism has the same code in several. */
typedef enum { LANGUAGE_F90, LANGUAGE_F77, LANGUAGE_C, LANGUAGE_MATLAB, LANGUAGES } code_language;

/* The text keeps the line ends and columns of the file, so that a scanner can say where it is. */
typedef struct {
    char *text;
    position at;
} code_line;

/* Starts as {0}. */
typedef struct {
    code_line *items;
    size_t count;
} code_lines;

void code_split(code_lines *lines, scanner in, size_t length, code_language language);
void code_lines_clear(code_lines *lines);

/* Takes over the text. */
code_line code_line_make(char *contents, position at);

/* For the scanner of a statement, in which a line end is a blank like any other. */
char code_peek(scanner *in);
size_t code_name_length(scanner *in);
bool code_accept(scanner *in, const char *symbol);
bool code_accept_word(scanner *in, const char *word);
bool code_accept_any(scanner *in, const char *const *words, size_t count);
bool code_expect(scanner *in, const char *symbol, fault *why);
bool code_expect_end(scanner *in, fault *why);
char *code_name(scanner *in, fault *why);

/* Passes a pair of round or square brackets with all that it holds, if one comes next. */
bool code_skip_brackets(scanner *in);

#endif
