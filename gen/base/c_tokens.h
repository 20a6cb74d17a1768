/* Splits the C that stepsmith itself writes into tokens. */
#ifndef BASE_C_TOKENS_H
#define BASE_C_TOKENS_H

#include <stdbool.h>
#include <stddef.h>

typedef enum { C_END, C_SPACE, C_NEWLINE, C_COMMENT, C_NAME, C_LITERAL, C_MARK } c_token_kind;

/* A mark is one character, or "->". A backslash and the line's end after it are a space. */
typedef struct {
    c_token_kind kind;
    const char *start;
    size_t length;
} c_token;

c_token c_token_at(const char *source);
c_token c_token_after(c_token token);

/* The first from this one on that is not a space, a line's end or a comment. */
c_token c_token_skip_blanks(c_token token);

bool c_token_is(c_token token, const char *spelling);

#endif
