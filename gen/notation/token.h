/* The words of a method file, and stretches of them. */
#ifndef NOTATION_TOKEN_H
#define NOTATION_TOKEN_H

#include "base/fault.h"

enum { TOKEN_MAX_NAME = 63, TOKEN_MAX_INDEX = 64, TOKEN_MAX_NESTING = 200 };

typedef enum {
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_SYMBOL,
    TOKEN_COMMAND, /* of TeX, without its backslash; tex_simplify leaves none */
    TOKEN_RULE,    /* a line such as ----+----, or \hline */
    TOKEN_BORDER,  /* where a LaTeX table begins or ends */
    TOKEN_LINE_END
} token_kind;

typedef struct token {
    token_kind kind;
    char *text;              /* in its plain spelling: "gamma", "^", "1.5" */
    const char *start, *end; /* in the file */
    position at;
    int gap, tabs;               /* the blanks before it, and how many of those are tabs */
    const struct token *partner; /* the bracket that closes this one, if any does */
} token;

/* Starts as {0}. */
typedef struct {
    token *items;
    size_t count;
} token_list;

typedef struct {
    const token *first, *end;
} span;

/* Adds a token at the same place as `like`. */
token *token_list_add(token_list *list, token_kind kind, const char *spelt, const token *like);
void token_list_clear(token_list *list);

/* Sets each `partner`. The list must not grow after this. */
void token_list_match(token_list *list);

/* Whether it is one of these symbols, each of one character. */
bool token_is(const token *t, const char *symbols);

/* Whether the word is among these, which blanks separate. */
bool word_is_among(const char *word, const char *words);
bool token_is_name(const token *t, const char *names);
bool token_is_whole(const token *t);
bool token_opens(const token *t);
bool token_closes(const token *t);
bool token_starts_operand(const token *t);
bool token_ends_operand(const token *t);

/* The token after this one, or after its closing bracket if that is before `end`. */
const token *token_skip(const token *t, const token *end);

bool span_is_empty(span s);

/* The first of these symbols outside brackets, or s.end. */
const token *span_find(span s, const char *symbols);
bool span_has(span s, const char *symbols);
bool span_has_name(span s, const char *names);
bool span_has_number(span s);

/* Without line ends, or any of these symbols, at either end. */
span span_trim(span s, const char *symbols);

/* As it stands in the file, on one line. Caller frees. */
char *span_typed(span s);

#endif
