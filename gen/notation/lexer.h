/* From the characters of a method file to tokens. Comments, and what programming languages put
 * around numbers and names, are dropped here. */
#ifndef NOTATION_LEXER_H
#define NOTATION_LEXER_H

#include "notation/token.h"

/* From text that source_read_unicode has decoded, which must outlive the tokens. The last token is
 * a line's end. */
void lexer_read(token_list *tokens, const char *contents, const char *path);

#endif
