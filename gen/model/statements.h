/* A model file, line by line, before its names are looked up. */
#ifndef MODEL_STATEMENTS_H
#define MODEL_STATEMENTS_H

#include "base/syntax.h"

enum { MODEL_MAX_ARGUMENTS = 20, MODEL_MAX_STATEMENTS = 20000 };

/* Those up to STATEMENT_FUNCTION define a name that expressions may use. */
typedef enum {
    STATEMENT_EQUATION,
    STATEMENT_PARAMETER,
    STATEMENT_DERIVED,
    STATEMENT_QUANTITY,
    STATEMENT_FUNCTION,
    STATEMENT_INITIAL,
    STATEMENT_AUX,
    STATEMENT_EXACT,
    STATEMENT_OPTION /* t0, total or dt */
} statement_kind;

typedef struct {
    statement_kind kind;
    position at;
    char *name;
    string_list arguments;
    syntax value;
} statement;

typedef struct {
    statement *items;
    size_t count;
} statement_list;

/* The list needs statements_clear whether or not this succeeds. */
bool statements_parse(statement_list *list, const char *contents, const char *file, fault *why);
void statements_clear(statement_list *list);

#endif
