/* What each line of a method file is: a definition, an equation, a row of a table, or text. */
#ifndef NOTATION_DOCUMENT_H
#define NOTATION_DOCUMENT_H

#include "notation/token.h"

enum { DOCUMENT_MAX_STATEMENTS = 10000 };

/* The two halves of an IMEX pair stand under the lines "explicit:" and "implicit:". */
typedef enum { PART_ONLY, PART_EXPLICIT, PART_IMPLICIT } method_part;

/* left = right */
typedef struct {
    span left, right;
    position at;
    char *key;      /* if the left side is a name: as in "g" or "a[2,1]". Otherwise NULL */
    char *squeezed; /* the key without its punctuation: "a21" */
    method_part part;
    bool is_call; /* it is "call f(t, y, k)", whose left side is its last argument */
    bool is_used;
} statement;

typedef enum { LINE_ROW, LINE_RULE, LINE_BORDER, LINE_TEXT } line_kind;

typedef struct {
    line_kind kind;
    span tokens;
    method_part part;
} document_line;

typedef struct {
    statement *statements;
    size_t statement_count;
    document_line *lines; /* those that hold no statement */
    size_t line_count;
    statement **by_name; /* those with a key, in the order of `squeezed` */
    size_t name_count;
} document;

/* The tokens must outlive it. It needs document_clear whether or not this succeeds. */
bool document_init(document *o, const token_list *tokens, fault *why);
void document_clear(document *o);

/* The key of a name with the indices that follow it. Caller frees. */
char *document_key(span name);

/* The definition of a name, by its key or failing that without punctuation; NULL if there is none.
 * If `again` is not NULL, it is set to a second definition that says something else, or NULL. */
statement *document_find(const document *o, const char *key, const statement **again);

/* Whether the token is a name that is no function or constant, and has no definition. */
bool document_is_word(const document *o, const token *t);

#endif
